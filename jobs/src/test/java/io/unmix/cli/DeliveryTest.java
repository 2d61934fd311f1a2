package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is delivered, and what the tables withhold. The images have 12 x 12 pixels of 100 m². */
@Tag("system")
class DeliveryTest {
  private static final String MAP =
      "map info = {UTM, 1, 1, 500000, 5000000, 10, 10, 33, North, WGS-84}";
  private static final double[][] SPECTRA = RandomSpectra.draw(3, 40, 1);

  @TempDir Path directory;

  private Path image(String name, IntFunction<double[]> pixel) throws IOException {
    return new Mixture(
            12, 12, null, null, IntStream.range(0, 144).mapToObj(pixel).toArray(double[][]::new))
        .write(directory, name, MAP);
  }

  private static double[] ground(int pixel) {
    return Spectra.combine(SPECTRA, new double[] {0.7, 0.3 * (pixel % 2), 0.3 * (1 - pixel % 2)});
  }

  /** Spectra that no mixture of the library resembles. */
  private static double[] foreign(int pixel) {
    return IntStream.range(0, 40)
        .mapToDouble(band -> 0.02 + (band < 20 ? 0.2 + 0.002 * pixel : 0.001 * (pixel % 12)))
        .toArray();
  }

  private Cli.Outcome run(Object images, String options) throws IOException {
    return Cli.run(
        "run",
        images,
        "--cover --endmembers",
        Mixture.writeLibrary(directory.resolve("library.csv"), SPECTRA),
        options,
        "--output",
        directory.resolve("out"));
  }

  private List<String> markers(String result) {
    return Stream.of(directory.resolve(result).toFile().list())
        .filter(name -> name.startsWith("_"))
        .toList();
  }

  /** The cells of the rows that start so, by column. */
  private List<Map<String, String>> rows(String result, String start) throws IOException {
    List<String> lines = Files.readAllLines(directory.resolve(result).resolve("areas.csv"));
    List<String> header = List.of(lines.get(0).split(","));
    return lines.stream()
        .skip(1)
        .filter(line -> line.startsWith(start))
        .map(
            line ->
                header.stream()
                    .collect(
                        Collectors.toMap(
                            name -> name, name -> line.split(",", -1)[header.indexOf(name)])))
        .toList();
  }

  private static void holds(Map<String, String> row, String column, double value) {
    assertThat(Double.parseDouble(row.get(column)))
        .as(column)
        .isCloseTo(value, within(0.005 * value));
  }

  @Test
  void aPoorResultIsRejectedUntilItIsAccepted() throws IOException {
    Path image = image("scene", DeliveryTest::foreign);
    Cli.Outcome first = run(image, "");
    assertThat(first.status()).isEqualTo(3);
    assertThat(first.err()).contains("--accept-poor");
    assertThat(markers("out")).containsExactly("_REJECTED");
    assertThat(new Result(directory.resolve("out")).text("areas.csv"))
        .contains("\nall,ma,,,,,,,,poor\n");
    Cli.Outcome again = run(image, "--resume");
    assertThat(again.status()).isEqualTo(3);
    assertThat(again.err()).contains("nothing to do");
    assertThat(
            Cli.run(
                    "apply",
                    directory.resolve("out"),
                    image("other", DeliveryTest::ground),
                    "--output",
                    directory.resolve("applied"))
                .succeeds()
                .err())
        .contains("was rejected");

    run(image, "--resume --accept-poor").succeeds();
    assertThat(markers("out")).containsExactly("_SUCCESS");
    assertThat(rows("out", "all,ma").get(0))
        .containsEntry("valid_pixels", "144")
        .containsEntry("verdict", "poor");
    assertThat(run(image, "--resume --strict").status()).isEqualTo(3);
    assertThat(markers("out")).containsExactly("_REJECTED");
    run(image, "--strict --accept-poor").isRefused("one of them");
  }

  @Test
  void aBatchGivesNoFiguresOfARejectedImage() throws IOException {
    image("a_2021-06-01", DeliveryTest::ground);
    image("a_2021-07-01", DeliveryTest::foreign);
    Cli.Outcome outcome = run(directory.resolve("a_*.hdr"), "");
    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.out()).containsPattern("07-01.hdr +rejected +poor");
    assertThat(markers("out")).containsExactly("_REJECTED");
    assertThat(markers("out/a_2021-06-01")).containsExactly("_SUCCESS");
    Result batch = new Result(directory.resolve("out"));
    assertThat(batch.text("areas.csv")).contains("2021-07-01,all,ma,,,,,,,,poor\n");
    holds(rows("out", "a_2021-06-01").get(0), "area_m2", 0.7 * 14_400);
    assertThat(batch.text("report.html").split("<circle")).hasSize(1 + 3);

    image("a_2021-07-01", DeliveryTest::ground);
    run(directory.resolve("a_*.hdr"), "--resume --overwrite").succeeds();
    assertThat(markers("out")).containsExactly("_SUCCESS");
  }

  @Test
  void aBatchLeavesTheUsersOwnTableAlone() throws IOException {
    image("a_1", DeliveryTest::ground);
    Path own =
        Files.writeString(
            Files.createDirectory(directory.resolve("out")).resolve("areas.csv"), "mine");
    run(directory.resolve("a_*.hdr"), "--overwrite").isRefused("areas.csv", "Move it away");
    assertThat(own).hasContent("mine");
  }

  private static String box(int left, int right) {
    return "((%1$d 5000000, %2$d 5000000, %2$d 4999880, %1$d 4999880, %1$d 5000000))"
        .formatted(500_000 + 10 * left, 500_000 + 10 * right);
  }

  @Test
  void aPartDoesNotStandForItsZone() throws IOException {
    double[] cloud = DoubleStream.generate(() -> Double.NaN).limit(40).toArray();
    image("a_2021-06-01", DeliveryTest::ground);
    image("a_2021-07-01", pixel -> pixel < 12 ? cloud : ground(pixel));
    image("a_2021-08-01", pixel -> pixel < 108 ? cloud : ground(pixel));
    Path zones =
        Files.writeString(
            directory.resolve("zones.csv"),
            "name;wkt\ninside;POLYGON %s\nedge;POLYGON %s\nsplit;MULTIPOLYGON (%s, %s)\n"
                .formatted(box(0, 6), box(-18, 6), box(0, 6), box(900, 906)));
    run(directory.resolve("a_*.hdr"), "--zone-field name --zones " + zones).succeeds();

    Map<String, String> hazy = rows("out/a_2021-07-01", "inside,ma").get(0);
    holds(hazy, "area_m2", 0.7 * 7200);
    holds(hazy, "seen_area_m2", 0.7 * 6600);
    assertThat(hazy)
        .containsEntry("seen_fraction", "0.916666667")
        .containsEntry("zone_area_m2", "7200");
    Map<String, String> cloudy = rows("out/a_2021-08-01", "inside,ma").get(0);
    holds(cloudy, "mean_fraction", 0.7);
    assertThat(cloudy).containsEntry("area_m2", "").containsEntry("seen_fraction", "0.25");
    assertThat(rows("out/a_2021-06-01", "edge,ma").get(0))
        .containsEntry("area_m2", "")
        .containsEntry("seen_fraction", "0.25")
        .containsEntry("zone_area_m2", "28800");
    assertThat(rows("out/a_2021-06-01", "split,ma").get(0))
        .containsEntry("area_m2", "")
        .containsEntry("seen_fraction", "0.5");
    // Three materials on two dates, for the whole image and for the zone inside.
    assertThat(new Result(directory.resolve("out")).text("report.html").split("<circle"))
        .hasSize(1 + 3 * 2 * 2);
  }

  @ParameterizedTest
  @CsvSource({"'', 6", "--shared-endmembers, 3"})
  void oneNameMeansOneMaterial(String options, int names) throws IOException {
    for (int seed = 1; seed <= 2; seed++) {
      Mixture.of(new SceneRecipe(20, 20, 3, 1, 40, seed), SPECTRA).write(directory, "a_" + seed);
    }
    Cli.run(
            "run",
            directory.resolve("a_*.hdr"),
            "--rank 3 --fractions",
            options,
            "--output",
            directory.resolve("out"))
        .succeeds();
    assertThat(rows("out", "a_").stream().map(row -> row.get("material")).distinct())
        .hasSize(names);
    assertThat(new Result(directory.resolve("out")).text("report.html").contains("<circle"))
        .isEqualTo(names == 3);
  }

  @Test
  void aBatchStillListsTheResultsOfVersionOne() throws IOException {
    Path stored = Cli.HOME.resolve("jobs/src/test/resources/release-b94b385/batch");
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.toList()) {
        Files.copy(file, directory.resolve("out").resolve(stored.relativize(file)));
      }
    }
    image("a_2021-07-01", DeliveryTest::ground);
    run(directory.resolve("a_*.hdr"), "--resume").succeeds();
    assertThat(new Result(directory.resolve("out")).text("areas.csv"))
        .contains(
            "site_2021-06-01,2021-06-01,all,material_1,144,0.292620727,4213.73847,4213.73847,1,,0.292620727,sound\n",
            "a_2021-07-01,");
  }
}
