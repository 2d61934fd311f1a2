package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.scene.BlockReader;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** MAT files that are larger than the heap allows, written with holes so that they cost nothing. */
@Tag("system")
class LargeMatTest {
  @TempDir Path directory;

  @Test
  void aVariableOfVersion5PastHalfTheHeapIsRefusedByThatLimit() throws IOException {
    int pixels = (int) (Runtime.getRuntime().maxMemory() / 2 / 800 + 1);
    int bytes = 800 * pixels;
    ByteBuffer head = ByteBuffer.allocate(184).order(ByteOrder.LITTLE_ENDIAN);
    head.put(
        ("MATLAB 5.0 MAT-file" + " ".repeat(97) + "\0".repeat(8) + "\0\1IM")
            .getBytes(StandardCharsets.ISO_8859_1));
    // A matrix of doubles: its flags, its shape, its name and the tag of its values.
    IntStream.of(14, 48 + bytes, 6, 8, 6, 0, 5, 8, 100, pixels, 0x10001, 'Y', 9, bytes)
        .forEach(head::putInt);
    Path file = Files.write(directory.resolve("large.mat"), head.array());
    try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
      out.setLength(head.capacity() + (long) bytes);
    }
    Scene scene = TestFiles.scene(file);
    assertThat(scene.info().pixels()).isEqualTo(pixels);
    assertThatThrownBy(() -> scene.read(0))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("limit of half the heap", "UNMIX_MEMORY")
        .hasMessageNotContaining("damaged");
  }

  @Test
  void aMatrixOfVersion73LargerThanTheHeapIsReadInWindows() throws IOException {
    ImageScripts.run("large_matrix.py", directory);
    Scene scene = TestFiles.scene(directory.resolve("large.mat"));
    assertThat(scene.info().pixels() * scene.info().bands() * Short.BYTES)
        .isGreaterThan(Runtime.getRuntime().maxMemory());
    try (BlockReader reader = scene.read(0)) {
      PixelBlock block = reader.next();
      assertThat(block.spectrum(0)).containsOnly(3);
      assertThat(block.spectrum(1)).containsOnly(7);
    }
  }
}
