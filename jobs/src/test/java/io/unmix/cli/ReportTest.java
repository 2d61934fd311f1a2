package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.internal.math.linalg.Spectra;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("system")
class ReportTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource({"3, 30", "7, 35", "5, Infinity"})
  void theRankIsEstimatedAndItsEvidenceShown(int rank, double snr) throws IOException {
    Result result =
        Cli.result(directory, "run", Mixture.of(90, 90, rank, 60, snr).write(directory, "scene"));
    assertThat(result.number("rank")).isEqualTo(rank);
    assertThat(result.text("report.html").replaceAll("base64,[^\"]*", ""))
        .contains("Rank " + rank, "Error against sparsity", "Stage times", "Dominant material")
        .doesNotContain("NaN", "://");
  }

  @Test
  void namesStayText() throws IOException {
    Mixture scene = Mixture.of(20, 20, 2, 12, 30);
    Path library = scene.writeLibrary(directory);
    Files.writeString(
        library, Files.readString(library).replace(",ma,mb", ",<script>x</script>,=a} lines = {9"));
    Result result =
        Cli.result(
            directory, "run", scene.write(directory, "<b>"), "--dense --endmembers", library);
    assertThat(result.text("report.html"))
        .contains("&lt;script&gt;", "estimated on 400 pixels")
        .doesNotContain("<script", "<b>.img");
    assertThat(result.text("endmembers.csv")).contains(",'=a");
    assertThat(Cli.run("info", result.directory().resolve("abundances.hdr")).out())
        .contains("20 lines");
  }

  @Test
  void aTraceOfAMaterialSharesTheColourScaleOfFullCover() throws IOException {
    Mixture scene = Mixture.of(20, 20, 2, 12, 30);
    Arrays.setAll(
        scene.pixels(), p -> Spectra.combine(scene.endmembers(), new double[] {0.9, 0.1}));
    Result result =
        Cli.result(
            directory,
            "run",
            scene.write(directory, "scene"),
            "--dense --endmembers",
            scene.writeLibrary(directory));
    assertThat(
            Pattern.compile("≥ ([^<]*)")
                .matcher(result.text("report.html"))
                .results()
                .map(end -> end.group(1))
                .limit(2))
        .containsExactly("0.9", "0.9");
  }

  @Test
  void theMapOfALargeImageShowsTheRightPixels() throws IOException {
    Mixture scene = Mixture.of(301, 1250, 2, 3, 30);
    Arrays.setAll(
        scene.pixels(), p -> scene.endmembers()[p / 1250 < 100 && p % 1250 < 500 ? 0 : 1]);
    Result result =
        Cli.result(
            directory,
            "run",
            scene.write(directory, "scene"),
            "--endmembers",
            scene.writeLibrary(directory));
    Matcher map =
        Pattern.compile("alt=\"ma\" src=\"data:image/png;base64,([^\"]*)")
            .matcher(result.text("report.html"));
    assertThat(map.find()).isTrue();
    BufferedImage image =
        ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(map.group(1))));
    assertThat(List.of(image.getWidth(), image.getHeight())).containsExactly(625, 151);
    assertThat(IntStream.range(0, 625 * 151))
        .allMatch(
            i ->
                image.getRGB(i % 625, i / 625)
                    == (i % 625 < 250 && i / 625 < 50 ? 0xfffde725 : 0xff440154));
  }

  @ParameterizedTest
  @ValueSource(strings = {"envi", "geotiff", "parquet"})
  void evaluatePairsMaterialsInEveryFormat(String format) throws IOException {
    Mixture scene = Mixture.of(30, 40, 3, 25, Double.POSITIVE_INFINITY);
    Path truth =
        new Mixture(30, 40, scene.endmembers(), scene.abundances(), scene.abundances())
            .write(directory, "truth");
    double[][] doubled =
        Stream.of(2, 0, 1)
            .map(i -> Spectra.scaled(scene.endmembers()[i], 2))
            .toArray(double[][]::new);
    Result result =
        Cli.result(
            directory,
            "run",
            scene.write(directory, "scene"),
            "--dense --format",
            format,
            "--endmembers",
            Mixture.writeLibrary(directory.resolve("doubled.csv"), doubled));
    JsonNode figures =
        new ObjectMapper()
            .readTree(
                Cli.run(
                        "evaluate --json",
                        result.directory(),
                        "--reference-endmembers",
                        scene.writeLibrary(directory),
                        "--reference-abundances",
                        truth)
                    .succeeds()
                    .out());
    double meanSquare =
        Arrays.stream(scene.abundances())
            .flatMapToDouble(Arrays::stream)
            .map(a -> a * a)
            .average()
            .orElseThrow();
    assertThat(figures.findValuesAsText("found")).containsExactly("mb", "mc", "ma");
    assertThat(figures.get("angleDegrees").asDouble()).isLessThan(1e-6);
    assertThat(figures.get("fractionRmse").asDouble()).isLessThan(1e-5);
    assertThat(figures.get("abundanceRmse").asDouble())
        .isCloseTo(Math.sqrt(meanSquare) / 2, within(1e-5));
  }
}
