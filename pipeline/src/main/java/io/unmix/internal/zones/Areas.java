package io.unmix.internal.zones;

import io.unmix.diagnostics.Verdict;
import io.unmix.internal.format.csv.Records;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.GroundArea;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.migration.ResultMigration;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    private static Row of(String zone, String material, double[] n, String verdict) {
      return new Row(zone, material, n[0], n[1], n[2], n[3], n[4], n[5], n[6], verdict);
    }

    private double[] figures() {
      return new double[] {
        validPixels, meanFraction, area, seenArea, seenFraction, zoneArea, meanAbundance
      };
    }

    /** As a table holds it. */
    public List<String> cells() {
      List<String> cells = new ArrayList<>(List.of(Records.guard(zone), Records.guard(material)));
      cells.add(Double.isNaN(validPixels) ? "" : Long.toString((long) validPixels));
      Arrays.stream(figures()).skip(1).forEach(figure -> cells.add(text(figure)));
      cells.add(verdict);
      return cells;
    }

    private static Row parse(List<String> cells) {
      double[] n = cells.subList(2, 9).stream().mapToDouble(NumberStyle.POINT::parse).toArray();
      return of(Records.unguard(cells.get(0)), Records.unguard(cells.get(1)), n, cells.get(9));
    }

    static String text(double value) {
      return Double.isFinite(value)
          ? BigDecimal.valueOf(value).round(new MathContext(9)).stripTrailingZeros().toPlainString()
          : "";
    }

    /** This row under another name of its material. */
    public Row named(String name) {
      return of(zone, name, figures(), verdict);
    }

    private Row judged(String level, boolean rejected) {
      return of(zone, material, Spectra.scaled(figures(), rejected ? Double.NaN : 1), level);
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
      double[] own = sums.byZone().getOrDefault(zone, new double[2 + rank]);
      double seen = even ? own[1] * cell : own[1];
      ZoneSize size =
          zone == 0 || zones.sizes().get(zone - 1).pixels() <= own[0]
              ? new ZoneSize(own[0], seen)
              : zones.sizes().get(zone - 1);
      double share = Math.min(1, even ? own[0] / size.pixels() : seen / size.area());
      // Of a zone that lies too far to be measured, nothing was seen.
      share = zone > 0 && own[0] == 0 && size.pixels() != 0 ? 0 : share;
      for (int j = 0; j < rank; j++) {
        double mean = own[2 + j] / own[1];
        double fraction = fractions ? mean : Double.NaN;
        double area = share >= WELL_SEEN ? fraction * size.area() : Double.NaN;
        double[] figures = {own[0], fraction, area, fraction * seen, share, size.area(), mean};
        rows.add(Row.of(zones.names().get(zone), materials.get(j), figures, ""));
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
    String level = verdict.map(Verdict::level).orElse("");
    return new Areas(rows.stream().map(row -> row.judged(level, rejected)).toList());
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
