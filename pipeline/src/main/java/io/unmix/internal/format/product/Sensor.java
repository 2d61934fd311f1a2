package io.unmix.internal.format.product;

import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.ImageInfo;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** A multispectral sensor, as sensors.tsv describes it. */
record Sensor(String name) {
  private static final List<List<String>> ROWS = Table.rows("sensors.tsv");

  /** The metres of the pixels of Sentinel-2's bands for the atmosphere. */
  static final double COARSE = 60;

  /** The one sensor that can have bands of these names. */
  static Optional<Sensor> having(List<String> names) {
    List<String> keys = names.stream().map(BandName::key).toList();
    // A camera that merely counts its bands has B1 and B10 as well.
    boolean msi =
        keys.contains("b8a")
            || (keys.containsAll(List.of("b2", "b3", "b4", "b8"))
                && !keys.contains("b10")
                && (keys.contains("b12") || !(keys.contains("b1") || keys.contains("b5"))));
    List<String> upper = names.stream().map(each -> each.toUpperCase(Locale.ROOT)).toList();
    String name =
        msi
            ? "MSI"
            : upper.contains("SR_B6") || upper.contains("ST_B10")
                ? "OLI"
                : upper.contains("ST_B6") ? "TM" : keys.contains("greeni") ? "SuperDove" : "";
    return Optional.of(new Sensor(name)).filter(sensor -> sensor.knows(names));
  }

  /** Every sensor in the table. */
  static Stream<Sensor> all() {
    return ROWS.stream().map(row -> new Sensor(row.get(0))).distinct();
  }

  /** The centre of a band in nanometres; NaN if it has no such band. */
  double centreOf(String named) {
    return band(named).map(row -> Double.parseDouble(row.get(2))).orElse(Double.NaN);
  }

  /** The band whose centre is within 2% of some nanometres; or empty. */
  String bandAt(double centre) {
    return bands()
        .map(row -> row.get(1))
        .filter(band -> Math.abs(centreOf(band) / centre - 1) < 0.02)
        .findFirst()
        .orElse("");
  }

  /** The band of a colour; or empty. Landsat 8's only near infrared is the narrow one. */
  String bandOf(String colour) {
    List<String> own = surfaceBands();
    List<String> colours =
        BandName.colours(
            new Wavelengths(
                own.stream().mapToDouble(this::centreOf).toArray(), new double[0], "nm"));
    String key = BandName.key(colour);
    int place = colours.indexOf(key.equals("nir") && !colours.contains(key) ? "nir08" : key);
    return place < 0 ? "" : own.get(place);
  }

  /** Its width in nanometres; NaN likewise. */
  double widthOf(String named) {
    return band(named).map(row -> Double.parseDouble(row.get(3))).orElse(Double.NaN);
  }

  /** Whether a band is one of those, which would blur the others. */
  boolean isCoarse(String named) {
    return name.equals("MSI") && BandName.key(named).matches("b1|b9");
  }

  /** How many bands are among either these keys or its surface bands, and not among both. */
  long differenceFrom(List<String> keys) {
    List<String> own = surfaceBands().stream().map(BandName::key).toList();
    return own.size() + keys.size() - 2 * own.stream().filter(keys::contains).count();
  }

  private Stream<List<String>> bands() {
    return ROWS.stream().filter(row -> row.get(0).equals(name));
  }

  private Optional<List<String>> band(String named) {
    String key = BandName.key(named.replaceFirst("(?i)^ST_|^thermal |_VCID_\\d$", ""));
    return bands().filter(row -> BandName.key(row.get(1)).equals(key)).findFirst();
  }

  /** Whether it has every spectral one of some bands. */
  boolean knows(List<String> names) {
    return names.stream().anyMatch(each -> band(each).isPresent())
        && names.stream().allMatch(each -> band(each).isPresent() || !BandName.isSpectral(each));
  }

  /** The bands that show the ground in reflected light. */
  List<String> surfaceBands() {
    return bands().filter(row -> row.get(4).equals("surface")).map(row -> row.get(1)).toList();
  }

  /**
   * An image with the wavelengths of its named bands, unless it has some. Thermal bands are named
   * as such.
   */
  ImageInfo describe(ImageInfo info) {
    List<String> names = info.bandNames();
    if (!knows(names)) {
      return info;
    }
    List<String> first =
        names.stream().flatMap(each -> band(each).stream()).findFirst().orElseThrow();
    IntFunction<double[]> column =
        field ->
            names.stream()
                .mapToDouble(each -> Double.parseDouble(band(each).orElse(first).get(field)))
                .toArray();
    return info.with(
            info.wavelengths().known()
                ? info.wavelengths()
                : new Wavelengths(column.apply(2), column.apply(3), "nm", true))
        .withBandNames(
            names.stream()
                .map(
                    each ->
                        BandName.isSpectral(each)
                                && band(each).orElseThrow().get(4).equals("thermal")
                            ? "thermal " + each
                            : each)
                .toList());
  }
}
