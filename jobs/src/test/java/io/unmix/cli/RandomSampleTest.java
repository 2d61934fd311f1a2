package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Areas that are corrected by plots. */
@Tag("system")
class RandomSampleTest {
  private static final int SAMPLES = 60;
  private static final int PIXELS = 8 * SAMPLES;
  private static final int[] PLOTS = IntStream.range(0, 60).map(i -> 7 * i + 1).toArray();

  @TempDir static Path directory;
  private static Mixture scene;
  private static Path image;
  private static Path trained;
  private static Path plots;
  private static Result result;

  @BeforeAll
  static void map() throws IOException {
    scene = Mixture.of(8, SAMPLES, 3, 6, 20);
    image =
        scene.write(
            directory,
            "site",
            "map info = {UTM, 1, 1, 400000, 5800000, 30, 30, 33, North, WGS-84}");
    trained = table("trained", IntStream.range(0, 30).map(i -> 14 * i).toArray());
    plots = table("plots", PLOTS);
    Path zones =
        Files.writeString(
            directory.resolve("zones.csv"),
            "name,wkt\n<b>west," + box(0, 40) + "\neast," + box(50, 60) + "\n");
    result =
        Cli.result(
            directory, "run", image, "--training", trained, "--zone-field name --zones", zones);
  }

  private static String box(int from, int to) {
    return "\"POLYGON ((%1$d 5800000, %2$d 5800000, %2$d 5799760, %1$d 5799760, %1$d 5800000))\""
        .formatted(400000 + 30 * from, 400000 + 30 * to);
  }

  /** In percent. */
  private static Path table(String name, int[] pixels) throws IOException {
    StringBuilder text = new StringBuilder("x,y,ma,mb,mc\n");
    for (int p : pixels) {
      text.append("%d,%d,".formatted(400015 + 30 * (p % SAMPLES), 5799985 - 30 * (p / SAMPLES)))
          .append(
              Arrays.stream(scene.abundances()[p])
                  .mapToObj(fraction -> Double.toString(100 * fraction))
                  .collect(Collectors.joining(",", "", "\n")));
    }
    return Files.writeString(directory.resolve(name + ".csv"), text);
  }

  private static Cli.Outcome evaluate(Result map, Path reference, String flags) {
    return Cli.run("evaluate", map.directory(), "--reference", reference, flags);
  }

  @Test
  void eachAreaIsTheMapsMeanPlusTheMeanErrorAtItsPlots() throws IOException {
    Cli.Outcome outcome = evaluate(result, plots, "--random-sample --json").succeeds();
    assertThat(outcome.err()).contains("1 of the 2 zones hold fewer than 20 plots");
    JsonNode areas = new ObjectMapper().readTree(outcome.out()).path("areas");
    assertThat(areas).hasSize(6);
    double[][] mapped = result.abundances();
    for (int row = 0; row < 6; row++) {
      int c = row % 3;
      int width = row < 3 ? SAMPLES : 40;
      int[] all = IntStream.range(0, PIXELS).filter(p -> p % SAMPLES < width).toArray();
      int[] own = Arrays.stream(PLOTS).filter(p -> p % SAMPLES < width).toArray();
      double[][] truth = scene.abundances();
      double expected =
          Arrays.stream(all).mapToDouble(p -> mapped[p][c]).average().orElseThrow()
              + Arrays.stream(own).mapToDouble(p -> truth[p][c] - mapped[p][c]).sum() / own.length;
      JsonNode area = areas.get(row);
      assertThat(area.path("zone").asText()).isEqualTo(row < 3 ? "all" : "<b>west");
      assertThat(area.path("plots").asInt()).isEqualTo(own.length);
      assertThat(area.at("/fraction/estimate").asDouble()).isCloseTo(expected, within(1e-6));
      assertThat(900 * Arrays.stream(all).mapToDouble(p -> truth[p][c]).sum())
          .isBetween(area.at("/areaM2/low").asDouble(), area.at("/areaM2/high").asDouble());
    }
    assertThat(result.text("evaluation.html")).contains("Corrected areas", "&lt;b&gt;west", " ha");
    assertThat(evaluate(result, plots, "--random-sample").succeeds().out())
        .containsPattern("<b>west +mc +\\d+ +[\\d.]+ +[\\d.]+ \\([\\d.]+ to [\\d.]+\\) .* ha");
  }

  @Test
  void plotsThatWereTrainedOnAreRefusedAlsoThroughApply() throws IOException {
    evaluate(result, trained, "--random-sample").isRefused("30 of its plots were trained on");
    Path some = table("some", IntStream.concat(Arrays.stream(PLOTS), IntStream.of(28)).toArray());
    Result applied = Cli.result(directory, "apply", result.directory(), image);
    evaluate(applied, some, "--random-sample").isRefused("1 of its plots were trained on");
    evaluate(applied, plots, "--random-sample").succeeds();
  }

  @Test
  void whatIsNoSampleOfFractionsIsRefused() throws IOException {
    evaluate(result, table("few", Arrays.copyOf(PLOTS, 19)), "--random-sample")
        .isRefused("19 usable plot(s)", "from 20");
    Path fields =
        Files.writeString(directory.resolve("fields.csv"), "kind,wkt\nma," + box(0, 9) + "\n");
    evaluate(result, fields, "--random-sample --classes kind").isRefused("several pixels each");
    Cli.run("evaluate", result.directory(), "--random-sample --reference-endmembers", plots)
        .isRefused("Give either");
  }
}
