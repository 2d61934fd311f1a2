package io.unmix.internal.zones;

import io.unmix.diagnostics.Verdict;
import io.unmix.internal.format.csv.Records;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.GroundArea;
import io.unmix.internal.migration.ResultMigration;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The table of each material's area in each zone. A figure that would mislead is NaN. */
public record Areas(List<Row> rows) {
  public static final String FILE = "areas.csv";
  public static final List<String> HEADER =
      List.of(
          "zone",
          "material",
          "valid_pixels",
          "mean_fraction",
          "area_m2",
          "seen_area_m2",
          "seen_fraction",
          "zone_area_m2",
          "mean_abundance",
          "verdict");
  public static final Areas NONE = new Areas(List.of());

  /** The least share of a zone that stands for all of it. */
  public static final double WELL_SEEN = 0.9;

  /**
   * One material in one zone. Areas are in square metres.
   *
   * @param area the material's in the whole zone
   * @param seenArea the material's in the zone's valid pixels
   * @param seenFraction the share of the zone that those pixels make up
   */
  public record Row(
      String zone,
      String material,
      double validPixels,
      double meanFraction,
      double area,
      double seenArea,
      double seenFraction,
      double zoneArea,
      double meanAbundance,
      String verdict) {
    /** As a table holds it. */
    public List<String> cells() {
      return Stream.of(
              Stream.of(
                  Records.guard(zone),
                  Records.guard(material),
                  Double.isNaN(validPixels) ? "" : Long.toString((long) validPixels)),
              Stream.of(meanFraction, area, seenArea, seenFraction, zoneArea, meanAbundance)
                  .map(Row::text),
              Stream.of(verdict))
          .flatMap(Function.identity())
          .toList();
    }

    private static Row parse(List<String> cells) {
      double[] figures =
          cells.subList(2, 9).stream().mapToDouble(NumberStyle.POINT::parse).toArray();
      return new Row(
          Records.unguard(cells.get(0)),
          Records.unguard(cells.get(1)),
          figures[0],
          figures[1],
          figures[2],
          figures[3],
          figures[4],
          figures[5],
          figures[6],
          cells.get(9));
    }

    private static String text(double value) {
      return Double.isFinite(value)
          ? BigDecimal.valueOf(value).round(new MathContext(9)).stripTrailingZeros().toPlainString()
          : "";
    }

    /** This row under another name of its material. */
    public Row named(String name) {
      return new Row(
          zone,
          name,
          validPixels,
          meanFraction,
          area,
          seenArea,
          seenFraction,
          zoneArea,
          meanAbundance,
          verdict);
    }

    /** This row with its result's verdict, and without any figure if that result is rejected. */
    public Row judged(String level, boolean rejected) {
      double kept = rejected ? Double.NaN : 1;
      return new Row(
          zone,
          material,
          kept * validPixels,
          kept * meanFraction,
          kept * area,
          kept * seenArea,
          kept * seenFraction,
          kept * zoneArea,
          kept * meanAbundance,
          level);
    }
  }

  /**
   * From the sums of the final pass.
   *
   * @param fractions whether the abundances are shares of the ground
   */
  public static Areas of(
      Zones zones, ZoneSums.Sums sums, List<String> materials, boolean fractions) {
    int rank = materials.size();
    GroundArea ground = zones.ground();
    double cell = ground == null ? Double.NaN : ground.at(0, 0);
    boolean even = ground == null || ground.isUniform();
    List<Row> rows = new ArrayList<>();
    for (int zone = 0; zone < zones.names().size(); zone++) {
      double[] own = sums.byZone().getOrDefault(zone, new double[2 + 2 * rank]);
      double seen = even ? own[0] * cell : own[1 + rank];
      ZoneSize size =
          zone == 0 || zones.sizes().get(zone - 1).pixels() <= own[0]
              ? new ZoneSize(own[0], seen)
              : zones.sizes().get(zone - 1);
      double share = Math.min(1, even ? own[0] / size.pixels() : seen / size.area());
      for (int j = 0; j < rank; j++) {
        double mean = even ? own[1 + j] / own[0] : own[2 + rank + j] / seen;
        double fraction = fractions ? mean : Double.NaN;
        rows.add(
            new Row(
                zones.names().get(zone),
                materials.get(j),
                own[0],
                fraction,
                share >= WELL_SEEN ? fraction * size.area() : Double.NaN,
                fraction * seen,
                share,
                size.area(),
                mean,
                ""));
      }
    }
    return new Areas(rows);
  }

  /** The table of a result; empty for one that has none. */
  public static Areas in(Location result) throws IOException {
    Location file = result.child(FILE);
    try {
      return !file.isFile()
          ? NONE
          : new Areas(
              Records.parse(Text.decode(file.readAll(Limits.CHUNK_BYTES, "a table of areas")))
                  .stream()
                  .skip(1)
                  .map(cells -> Row.parse(ResultMigration.areas(List.of(cells))))
                  .toList());
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw file.refuse("this is no longer the table that Unmix wrote", e);
    }
  }

  /** This table with its result's verdict, and without any figure if that result is rejected. */
  public Areas judged(Optional<Verdict> verdict, boolean rejected) {
    return new Areas(
        rows.stream()
            .map(row -> row.judged(verdict.map(Verdict::level).orElse(""), rejected))
            .toList());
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
