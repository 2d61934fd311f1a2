package io.unmix.internal.zones;

import io.unmix.internal.format.csv.Records;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.GroundArea;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The table of each material's area in each zone. */
public record Areas(List<Row> rows) {
  public static final String FILE = "areas.csv";
  public static final List<String> HEADER =
      List.of("zone", "material", "valid_pixels", "mean_fraction", "area_m2");

  /**
   * One material in one zone.
   *
   * @param mean NaN without valid pixels
   * @param area in square metres; NaN without a map, or unless the abundances are fractions
   */
  public record Row(String zone, String material, long validPixels, double mean, double area) {
    /** As a table holds it. */
    public List<String> cells() {
      return List.of(
          Records.guard(zone),
          Records.guard(material),
          Long.toString(validPixels),
          text(mean),
          text(area));
    }

    private static String text(double value) {
      return Double.isNaN(value)
          ? ""
          : BigDecimal.valueOf(value)
              .round(new MathContext(9))
              .stripTrailingZeros()
              .toPlainString();
    }
  }

  /** From the sums of the final pass. */
  public static Areas of(
      Zones zones, ZoneSums.Sums sums, List<String> materials, boolean fractions) {
    int rank = materials.size();
    GroundArea ground = fractions ? zones.ground() : null;
    List<Row> rows = new ArrayList<>();
    for (int zone = 0; zone < zones.names().size(); zone++) {
      double[] own = sums.byZone().getOrDefault(zone, new double[1 + 2 * rank]);
      for (int j = 0; j < rank; j++) {
        double area =
            ground == null
                ? Double.NaN
                : ground.isUniform() ? own[1 + j] * ground.at(0, 0) : own[1 + rank + j];
        rows.add(
            new Row(
                zones.names().get(zone),
                materials.get(j),
                (long) own[0],
                own[1 + j] / own[0],
                area));
      }
    }
    return new Areas(rows);
  }

  /** The table of a result; empty for one that has none. */
  public static Areas in(Location result) throws IOException {
    Location file = result.child(FILE);
    try {
      return new Areas(
          !file.isFile()
              ? List.of()
              : Records.parse(Text.decode(file.readAll(Limits.CHUNK_BYTES, "a table of areas")))
                  .stream()
                  .skip(1)
                  .map(
                      cells ->
                          new Row(
                              Records.unguard(cells[0]),
                              Records.unguard(cells[1]),
                              Long.parseLong(cells[2]),
                              NumberStyle.POINT.parse(cells[3]),
                              NumberStyle.POINT.parse(cells[4])))
                  .toList());
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw file.refuse("this is no longer the table that Unmix wrote", e);
    }
  }

  /** The file's text. */
  public String csv() {
    return Records.write(Stream.concat(Stream.of(HEADER), rows.stream().map(Row::cells)));
  }

  /** The rows by zone, that of the whole image first. */
  public Map<String, List<Row>> byZone() {
    return rows.stream()
        .collect(Collectors.groupingBy(Row::zone, LinkedHashMap::new, Collectors.toList()));
  }
}
