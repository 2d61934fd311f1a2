package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Streams;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A result directory, read without the product's readers. */
record Result(Path directory) {
  byte[] bytes(String name) {
    try {
      return Files.readAllBytes(directory.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String text(String name) {
    return new String(bytes(name), StandardCharsets.UTF_8);
  }

  JsonNode summary() {
    try {
      return new ObjectMapper().readTree(bytes("summary.json"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  double number(String field) {
    return summary().required(field).asDouble();
  }

  List<String> materials() {
    return Streams.of(summary().get("materials").elements()).map(JsonNode::asText).toList();
  }

  /** The codes of the verdict's findings. */
  List<String> findings() {
    return summary().at("/verdict/findings").findValuesAsText("code");
  }

  double error() {
    return number("relativeErrorPercent");
  }

  static double[] floats(byte[] bytes) {
    FloatBuffer floats = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    return IntStream.range(0, floats.limit()).mapToDouble(floats::get).toArray();
  }

  /** By pixel, then band. */
  double[][] image(String name) {
    int pixels = (int) number("pixels");
    double[] values = floats(bytes(name));
    return Products.unflatten(values, pixels, values.length / pixels);
  }

  double[][] abundances() {
    return image("abundances.img");
  }

  /** One spectrum per row. */
  double[][] endmembers() {
    return spectra(directory.resolve("endmembers.csv"));
  }

  static double[][] spectra(Path csv) {
    try {
      return Spectra.transpose(
          Files.readAllLines(csv).stream()
              .skip(1)
              .map(
                  line ->
                      Arrays.stream(line.split(","))
                          .skip(1)
                          .mapToDouble(Double::parseDouble)
                          .toArray())
              .toArray(double[][]::new));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  double angleTo(double[][] reference) {
    return Matching.of(reference, endmembers()).meanAngle();
  }

  void hasTheDataOf(Result other) {
    for (String name :
        List.of(
            "abundances.img", "abundances.hdr", "residual.img", "endmembers.csv", "areas.csv")) {
      assertThat(Arrays.equals(bytes(name), other.bytes(name)))
          .as("same bytes in " + name)
          .isTrue();
    }
  }

  /** Every file under a directory, with a hash of its contents. */
  static Map<Path, Integer> snapshot(Path directory) throws IOException {
    Map<Path, Integer> hashes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(directory)) {
      for (Path file : files.toList()) {
        hashes.put(file, Files.isDirectory(file) ? 0 : Arrays.hashCode(Files.readAllBytes(file)));
      }
    }
    return hashes;
  }

  static void areClose(double[][] actual, double[][] expected, double tolerance) {
    assertThat(actual).hasSameDimensionsAs(expected);
    assertThat(
            IntStream.range(0, actual.length)
                .mapToDouble(
                    row ->
                        Spectra.distance(actual[row], expected[row])
                            / Math.max(1, Spectra.norm(expected[row])))
                .max()
                .orElseThrow())
        .isLessThanOrEqualTo(tolerance);
  }
}
