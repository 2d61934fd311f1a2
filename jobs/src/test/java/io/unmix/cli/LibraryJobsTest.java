package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Libraries, classes and names on generated scenes. */
@Tag("system")
class LibraryJobsTest {
  private static final double[][] SPECTRA = RandomSpectra.draw(36, 50, 3);
  private static final int[] HELD = {4, 11, 30};
  private final Mixture scene =
      Mixture.of(new SceneRecipe(70, 70, 3, 1, 35, 1), Spectra.select(SPECTRA, HELD));

  @TempDir Path directory;
  private Path image;
  private Path library;

  @BeforeEach
  void write() throws IOException {
    image = scene.write(directory, "scene");
    library = write("library.csv", "<b>z", "y", "x");
  }

  private Path write(String name, String... classes) throws IOException {
    StringBuilder text = new StringBuilder("name,kind");
    IntStream.rangeClosed(1, 50).forEach(band -> text.append(",band ").append(band));
    for (int j = 0; j < SPECTRA.length; j++) {
      text.append("\n<i>s").append(j).append(',').append(classes[j % classes.length]);
      Arrays.stream(SPECTRA[j]).forEach(value -> text.append(',').append(value));
    }
    return Files.writeString(directory.resolve(name), text + "\n");
  }

  private static List<String> names(Result result) {
    return Streams.of(result.summary().get("materials").elements()).map(JsonNode::asText).toList();
  }

  @Test
  void theChosenSpectraKeepTheirNamesAndHaveRunnersUp() {
    Result result = Cli.result(directory, "run", image, "--library", library);
    assertThat(names(result)).containsExactlyInAnyOrder("<i>s4", "<i>s11", "<i>s30");
    assertThat(result.summary().at("/library/materials/0/closest/1/errorRisePercent").asDouble())
        .isGreaterThan(1);
    assertThat(result.text("report.html"))
        .contains("Runners-up", "&lt;i&gt;s4")
        .doesNotContain("<i>s");
    Cli.result(
            directory, "run", image, "--endmembers", result.directory().resolve("endmembers.csv"))
        .hasTheDataOf(result);
    assertThat(
            Cli.run(
                    "extract",
                    image,
                    "--rank 4 --output",
                    directory.resolve("four"),
                    "--library",
                    library)
                .succeeds()
                .err())
        .contains("very rare or absent");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--solver swap", "--dense --sum-to-one", "--solver l1 --avg-materials 3"})
  void classesAreSumsOfTheirSpectra(String options) {
    Result single = Cli.result(directory, "run", image, options, "--endmembers", library);
    assertThat(single.summary().get("notices").toString()).contains("--library");
    Result summed =
        Cli.result(directory, "run", image, options, "--classes kind --endmembers", library);
    assertThat(names(summed)).containsExactly("<b>z", "y", "x");
    assertThat(summed.text("report.html")).doesNotContain("<b>z");
    double[][] parts = single.abundances();
    double[][] sums = summed.abundances();
    assertThat(IntStream.range(0, 3 * 4900))
        .allMatch(
            i ->
                Math.abs(
                        sums[i / 3][i % 3]
                            - IntStream.range(0, 12)
                                .mapToDouble(k -> parts[i / 3][3 * k + i % 3])
                                .sum())
                    < 1e-5);
  }

  @Test
  void uncertaintyIsSeededAndTheSameOnAnyNumberOfCores() {
    Object[] job = {"run", image, "--uncertainty --classes kind --library", library};
    byte[][] maps =
        Stream.of("--master local[1]", "--master local[2]", "--seed 1")
            .map(
                option ->
                    Cli.result(
                            directory,
                            Stream.concat(Arrays.stream(job), Stream.of(option)).toArray())
                        .bytes("uncertainty.img"))
            .toArray(byte[][]::new);
    assertThat(maps[0]).hasSize(4 * 3 * 4900);
    assertThat(Arrays.equals(maps[0], maps[1])).isTrue();
    assertThat(Arrays.equals(maps[0], maps[2])).isFalse();
  }

  @Test
  void aMapThatTheNextResultLacksIsRemovedAndOtherClassesAreAnotherJob() throws IOException {
    Path output = directory.resolve("out");
    Cli.run(
            "run",
            image,
            "--dense --uncertainty --classes kind --endmembers",
            library,
            "--output",
            output)
        .succeeds();
    write("library.csv", "a", "b");
    Cli.run(
            "run",
            image,
            "--dense --uncertainty --resume --classes kind --endmembers",
            library,
            "--output",
            output)
        .isRefused("other input or options");
    Cli.run("extract", image, "--overwrite --output", output).succeeds();
    assertThat(output.resolve("uncertainty.img")).doesNotExist();
  }

  @Test
  void foundEndmembersAreNamedUnlessTheMatchIsPoor() throws IOException {
    assertThat(names(Cli.result(directory, "run", image, "--identify", library)))
        .containsExactlyInAnyOrder("<i>s4", "<i>s11", "<i>s30");
    Path partial =
        Mixture.writeLibrary(
            directory.resolve("partial.csv"), Spectra.select(SPECTRA, new int[] {4, 11}));
    Result result = Cli.result(directory, "extract", image, "--identify", partial);
    assertThat(names(result))
        .contains("ma", "mb")
        .filteredOn(name -> name.startsWith("material_"))
        .hasSize(1);
    assertThat(result.text("report.html")).contains("Closest spectra", "keeps its number");
  }

  @Test
  void mesmaTakesAShadeSpectrumFromTheLibrary() throws IOException {
    Arrays.setAll(
        scene.pixels(),
        p -> Spectra.combine(Spectra.select(SPECTRA, new int[] {0, 4}), new double[] {0.3, 0.7}));
    Result result =
        Cli.result(
            directory,
            "mesma",
            scene.write(directory, "flat"),
            "--classes kind --shade <i>s0 --library",
            library);
    assertThat(names(result)).containsExactly("<b>z", "x", "y", "shade");
    assertThat(result.abundances()[9]).containsExactly(new double[] {0, 0, 0.7, 0.3}, within(1e-5));
    assertThat(result.image("models.img")[9]).containsExactly(0, 0, 5);
  }

  @Test
  void whatCannotWorkIsRefused() throws IOException {
    String output = "--output " + directory.resolve("out");
    Cli.run("run", image, output, "--classes sort --endmembers", library)
        .isRefused("'sort'", "columns are:", "kind");
    Cli.run("run", image, output, "--classes kind --library", write("gap.csv", "a", ""))
        .isRefused("has no class");

    Cli.run("run", image, output, "--rank 37 --library", library).isRefused("at most 36");

    Cli.run("mesma", image, output, "--classes kind --scale 10000 --library", library)
        .isRefused("reflectance", "--scale");
    Cli.run("mesma", image, output, "--classes kind --max-rmse 1e-9 --library", library)
        .isRefused("no model fits");
  }

  @Test
  void aConfiguredScaleServesALibraryOnTheCommandLine() throws IOException {
    Path config =
        Files.writeString(
            directory.resolve("job.conf"), "endmembers = absent.csv\nendmember-scale = 2\n");
    assertThat(
            Cli.result(directory, "run", image, "--config", config, "--library", library)
                .summary()
                .at("/options/endmemberScale")
                .asDouble())
        .isEqualTo(2);
  }
}
