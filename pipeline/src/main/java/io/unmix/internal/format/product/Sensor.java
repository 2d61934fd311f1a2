package io.unmix.internal.format.product;

import io.unmix.internal.bands.BandName;
import io.unmix.internal.bands.Wavelengths;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.ImageInfo;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A multispectral sensor, as sensors.tsv describes it. */
record Sensor(String name) {
  /** Two centres that differ by less than this share are those of one band. */
  private static final double SAME_BAND = 0.04;

  /** The rows of one kind, without that first field. */
  static List<List<String>> rows(String kind) {
    return Table.ROWS.stream()
        .filter(row -> row.get(0).equals(kind))
        .map(row -> row.subList(1, row.size()))
        .toList();
  }

  /** Holds the table, which is read when this class is first used. */
  private static final class Table {
    static final List<List<String>> ROWS = read();

    private static List<List<String>> read() {
      try (InputStream bytes =
          Objects.requireNonNull(Sensor.class.getResourceAsStream("sensors.tsv"))) {
        return Text.decode(bytes.readAllBytes())
            .lines()
            .map(line -> List.of(line.split("\t")))
            .toList();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** The one sensor that can have bands of these names. */
  static Optional<Sensor> having(List<String> names) {
    String name =
        names.stream().map(BandName::key).anyMatch("b8a"::equals)
            ? "MSI"
            : names.contains("SR_B6") || names.contains("ST_B10")
                ? "OLI"
                : names.contains("ST_B6") ? "TM" : "";
    return Optional.of(new Sensor(name)).filter(sensor -> sensor.knows(names));
  }

  /** All that the table has. */
  static Stream<Sensor> all() {
    return rows("band").stream().map(row -> new Sensor(row.get(0))).distinct();
  }

  /** Whether the bands of an image that have some of these keys lie where this sensor's do. */
  boolean agreesWith(ImageInfo image, List<String> keys) {
    double[] centres = image.wavelengths().inNanometres().centres();
    return IntStream.range(0, centres.length)
        .filter(b -> keys.contains(BandName.key(image.bandNames().get(b))))
        .allMatch(
            b ->
                band(image.bandNames().get(b)).stream()
                    .allMatch(
                        row ->
                            Math.abs(Double.parseDouble(row.get(2)) / centres[b] - 1) < SAME_BAND));
  }

  /** How many bands are among either these keys or its surface bands, and not among both. */
  long differenceFrom(List<String> keys) {
    List<String> own = surfaceBands().stream().map(BandName::key).toList();
    return own.size() + keys.size() - 2 * own.stream().filter(keys::contains).count();
  }

  private Stream<List<String>> bands() {
    return rows("band").stream().filter(row -> row.get(0).equals(name));
  }

  private Optional<List<String>> band(String named) {
    String key = BandName.key(named.replaceFirst("^ST_|_VCID_\\d$", ""));
    return bands().filter(row -> BandName.key(row.get(1)).equals(key)).findFirst();
  }

  /** Whether it has every spectral one of some bands. */
  boolean knows(List<String> names) {
    return names.stream().anyMatch(each -> band(each).isPresent())
        && names.stream()
            .allMatch(
                each -> band(each).isPresent() || BandName.role(each) != BandName.Role.SPECTRAL);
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
                        BandName.role(each) == BandName.Role.SPECTRAL
                                && band(each).orElseThrow().get(4).equals("thermal")
                            ? "thermal " + each
                            : each)
                .toList());
  }
}
