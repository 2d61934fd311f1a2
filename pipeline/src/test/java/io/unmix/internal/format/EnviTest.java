package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.unmix.error.BadInputException;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.BlockReader;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EnviTest {
  private static final String SMALL =
      "ENVI\nsamples = 2\nlines = 1\nbands = 3\ndata type = 1\ninterleave = bip\n";
  private static final byte[] DATA = {1, 2, 3, 4, 5, 6};
  @TempDir Path directory;

  static Stream<Arguments> layouts() {
    return Stream.of("bsq", "bil", "bip")
        .flatMap(
            interleave ->
                IntStream.of(1, 2, 3, 4, 5, 12, 13, 14, 15)
                    .boxed()
                    .flatMap(
                        type ->
                            Stream.of(
                                Arguments.of(interleave, type, 0),
                                Arguments.of(interleave, type, 1))));
  }

  @ParameterizedTest
  @MethodSource("layouts")
  void everyLayoutGivesTheSameValues(String interleave, int type, int order) throws IOException {
    int lines = 70;
    int samples = 67;
    int bands = 3;
    double[][] expected = new double[lines * samples][bands];
    int size = type == 1 ? 1 : type % 10 == 2 ? 2 : type == 5 || type > 13 ? 8 : 4;
    ByteBuffer bytes =
        ByteBuffer.allocate(7 + size * lines * samples * bands)
            .order(order == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    SplittableRandom random = new SplittableRandom(type);
    for (int p = 0; p < expected.length; p++) {
      for (int b = 0; b < bands; b++) {
        long value =
            type == 1
                ? random.nextInt(256)
                : type == 12
                    ? random.nextInt(65536)
                    : type == 13
                        ? random.nextLong(1L << 32)
                        : type == 15 ? random.nextLong(1L << 50) : random.nextInt(-30000, 30000);
        expected[p][b] = value / 4.0;
        bytes.position(
            7
                + size
                    * switch (interleave) {
                      case "bsq" -> b * lines * samples + p;
                      case "bil" -> (p / samples * bands + b) * samples + p % samples;
                      default -> p * bands + b;
                    });
        switch (type) {
          case 1 -> bytes.put((byte) value);
          case 2, 12 -> bytes.putShort((short) value);
          case 3, 13 -> bytes.putInt((int) value);
          case 4 -> bytes.putFloat(value);
          case 5 -> bytes.putDouble(value);
          default -> bytes.putLong(value);
        }
      }
    }
    String header =
        "ENVI\nsamples = 67\nlines = 70\nbands = 3\nheader offset = 7\nreflectance scale factor = 4\ndata type = %d\ninterleave = %s\nbyte order = %d\n"
            .formatted(type, interleave, order);
    assertThat(TestFiles.pixels(open(header, bytes.array()))).isDeepEqualTo(expected);
  }

  private Scene open(String header, byte[] data) throws IOException {
    Files.write(directory.resolve("x.img"), data);
    return TestFiles.scene(Files.writeString(directory.resolve("x.hdr"), header));
  }

  @ParameterizedTest
  @CsvSource({
    "x.hdr, x",
    "x.hdr, x.dat",
    "x.img.hdr, x.img",
    "X.HDR, x.BSQ",
    "a.b.hdr, a.b.rfl",
    "10:30 é.hdr, 10:30 é.img"
  })
  void eitherFileMayBeNamed(String header, String data) throws IOException {
    assumeTrue(
        header.matches("\\p{ASCII}*") || "UTF-8".equals(System.getProperty("sun.jnu.encoding")),
        "file names are not UTF-8 in this locale");
    Files.writeString(directory.resolve(header), SMALL);
    Files.write(directory.resolve(data), DATA);
    for (String name : List.of(header, data)) {
      assertThat(TestFiles.pixels(TestFiles.scene(directory.resolve(name)))[1])
          .containsExactly(4, 5, 6);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "ISO-8859-1", "UTF-16"})
  void headersFromTheWild(String charset) throws IOException {
    String header =
        (charset.equals("UTF-8") ? "\uFEFF" : "")
            + """
        ENVI
        ; samples = 9
        description = {Scène,
          lines = 8}
        Samples= 2
        LINES =1
        bands   = 3
        sensor type =
        Data Type = 1
        interleave = BIP
        wavelength units = Micrometers
        wavelength = {
          0.7
         ,0.65
         ,0.9 }
        bbl = {1.0, 0, 1}
        data gain values = {2, 1, 0.5}
        data offset values = {1, 0, -1}
        data ignore value = 4
        """;
    Files.write(directory.resolve("x.img"), DATA);
    Scene scene =
        TestFiles.scene(
            Files.write(
                directory.resolve("x.hdr"), header.replace("\n", "\r\n").getBytes(charset)));
    assertThat(TestFiles.pixels(scene)).isDeepEqualTo(new double[][] {{3, 0.5}, {}});
    assertThat(scene.wavelengths().inNanometres().centres()).containsExactly(700, 900);
  }

  @Test
  void readsBeyondFourGigabytes() throws IOException {
    try (RandomAccessFile sparse =
        new RandomAccessFile(directory.resolve("x.img").toFile(), "rw")) {
      sparse.seek(3L * 50_000 * 40_000 - 1);
      sparse.write(9);
    }
    Scene scene =
        TestFiles.scene(
            Files.writeString(
                directory.resolve("x.hdr"),
                "ENVI\nsamples = 50000\nlines = 40000\nbands = 3\ndata type = 1\ninterleave = bsq\n"));
    try (BlockReader reader = scene.read(scene.partitions() - 1)) {
      PixelBlock last = Streams.of(reader).reduce((earlier, later) -> later).orElseThrow();
      assertThat(last.spectrum(last.pixels() - 1)).containsExactly(0, 0, 9);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "data type = 6, complex",
    "bands = 99999, limit of 16384 bands",
    "lines = 2, truncated",
    "bands = 2, Correct the header",
    "bbl = {1}, one per band"
  })
  void refusesByName(String field, String message) {
    assertThatThrownBy(() -> open(SMALL + field, DATA))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void readsASpectralLibrary() throws IOException {
    Files.write(directory.resolve("x.sli"), DATA);
    Files.writeString(
        directory.resolve("x.hdr"),
        "ENVI\nfile type = ENVI Spectral Library\nsamples = 3\nlines = 2\nbands = 1\ndata type = 1\nspectra names = {dry soil, water}\nwavelength = {500, 600, 700}\nreflectance scale factor = 2\n");
    Library library = Formats.readLibrary(TestFiles.at(directory.resolve("x.sli")));
    assertThat(library.names()).containsExactly("dry soil", "water");
    assertThat(library.spectra()[1]).containsExactly(2, 2.5, 3);
    assertThat(library.wavelengths().centres()).containsExactly(500, 600, 700);
  }
}
