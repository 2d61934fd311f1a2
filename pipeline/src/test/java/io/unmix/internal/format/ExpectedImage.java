package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.Flags;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.job.Masks;
import io.unmix.internal.job.Overrides;
import io.unmix.internal.job.SceneOptions;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.RasterCursor;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A file that a script wrote, the options to open it with, and what must then be found. */
record ExpectedImage(Path directory, JsonNode facts) {
  /** Runs a script and gives its files. */
  static List<ExpectedImage> writtenBy(String script, Path directory) throws IOException {
    ImageScripts.run(script, directory);
    List<ExpectedImage> images = new ArrayList<>();
    new ObjectMapper()
        .readTree(directory.resolve("expected.json").toFile())
        .forEach(facts -> images.add(new ExpectedImage(directory, facts)));
    assertThat(images).isNotEmpty();
    return images;
  }

  String name() {
    return facts.get("file").asText();
  }

  private @Nullable Location file(String key) {
    return facts.has(key) ? TestFiles.at(directory.resolve(facts.get(key).asText())) : null;
  }

  Scene open(Consumer<Notice> notices) {
    Scene scene =
        new SceneOptions(
                facts.path("variable").asText(),
                facts.path("axes").asText(),
                "",
                "",
                0,
                new Masks(file("mask"), "", Flags.NONE, true),
                new Overrides(number("nodata"), file("listed"), number("scale"), null, null, null),
                facts.has("stack"),
                false)
            .open(files(), 0, notices);
    // The other readers know only what a file declares, and take zeros for values.
    return new Scene(
        scene.raster(),
        scene.bands(),
        scene.noData(),
        scene.mask(),
        new Scene.Choices(false, true));
  }

  private @Nullable Double number(String key) {
    return facts.has(key) ? facts.get(key).asDouble() : null;
  }

  private List<Location> files() {
    List<Location> files = new ArrayList<>(List.of(file("file")));
    facts.path("stack").forEach(name -> files.add(TestFiles.at(directory.resolve(name.asText()))));
    return files;
  }

  void check() throws IOException {
    if (facts.has("refusal")) {
      assertThatThrownBy(() -> TestFiles.pixels(open(notice -> {})))
          .as(name())
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(facts.get("refusal").asText());
      return;
    }
    if (facts.has("library")) {
      assertClose(
          Arrays.stream(Libraries.read(file("file")).spectra())
              .flatMapToDouble(Arrays::stream)
              .toArray(),
          values());
      return;
    }
    List<String> notices = new ArrayList<>();
    Scene scene = open(notice -> notices.add(notice.text()));
    facts
        .path("notices")
        .forEach(part -> assertThat(notices).as(name()).anyMatch(n -> n.contains(part.asText())));
    if (facts.has("quiet")) {
      assertThat(notices).as(name()).isEmpty();
    }
    checkDescription(scene);
    if (facts.has("values")) {
      checkValues(scene);
    }
  }

  private void checkDescription(Scene scene) {
    ImageInfo info = scene.info();
    assertThat(info.format()).as(name()).contains(facts.path("format").asText());
    Map<String, Supplier<double[]>> found =
        Map.of(
            "shape", () -> new double[] {info.lines(), info.samples(), info.bands()},
            "wavelengths", () -> info.wavelengths().inNanometres().centres(),
            "widths", () -> info.wavelengths().inNanometres().widths(),
            "used", () -> Arrays.stream(scene.bands()).asDoubleStream().toArray(),
            "files", () -> new double[] {info.files().size()},
            "transform",
                () -> MapGrid.of(info.georeference()).map(MapGrid::transform).orElse(new double[0]),
            "epsg", () -> new double[] {MapGrid.of(info.georeference()).orElseThrow().epsg()});
    found.forEach(
        (key, numbers) -> {
          JsonNode expected = facts.path(key);
          if (expected.isNumber()) {
            assertClose(numbers.get(), new double[] {expected.asDouble()});
          } else if (expected.isArray()) {
            assertClose(numbers.get(), new ObjectMapper().convertValue(expected, double[].class));
          }
        });
  }

  /** Every value, and then the pixels as the stages get them: invalid if any band is missing. */
  private void checkValues(Scene scene) throws IOException {
    double[] expected = values();
    int bands = scene.info().bands();
    if (!facts.has("mask")) {
      double[][] planes = RasterCursor.readValues(scene.raster());
      assertClose(
          IntStream.range(0, expected.length)
              .mapToDouble(i -> planes[i % bands][i / bands])
              .toArray(),
          expected);
    }
    double[][] pixels = TestFiles.pixels(scene);
    for (int p = 0; p < pixels.length; p++) {
      int first = p * bands;
      double[] spectrum =
          Arrays.stream(scene.bands()).mapToDouble(band -> expected[first + band]).toArray();
      boolean valid = Arrays.stream(spectrum).allMatch(value -> Math.abs(value) < PixelBlock.HUGE);
      assertClose(pixels[p], valid ? spectrum : new double[0]);
    }
  }

  private double[] values() throws IOException {
    byte[] bytes = Files.readAllBytes(directory.resolve(facts.get("values").asText()));
    double[] values = new double[bytes.length / Double.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(values);
    return values;
  }

  private void assertClose(double[] found, double[] expected) {
    if (Arrays.equals(found, expected)) {
      return;
    }
    assertThat(found).as(name()).hasSameSizeAs(expected);
    for (int i = 0; i < found.length; i++) {
      if (Double.compare(found[i], expected[i]) != 0) {
        assertThat(found[i])
            .as("number %d of %s", i, name())
            .isCloseTo(
                expected[i],
                within(1e-12 + 1e-12 * Math.abs(Double.isNaN(expected[i]) ? 0 : expected[i])));
      }
    }
  }
}
