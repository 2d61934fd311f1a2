package io.unmix.internal.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalStretchesTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(ints = {10000019, 5})
  void everyStretchIsTheFilesOwn(int size) throws IOException {
    Random random = new Random(size);
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    Location file = located(Files.write(directory.resolve("an image #1"), bytes));
    LocalStretches twice = file.openStretches();
    twice.read(0, Math.min(size, LocalStretches.LONGEST));
    twice.close();
    twice.close();
    try (LocalStretches steady = file.openStretches();
        LocalStretches jumping = file.openStretches()) {
      for (int at = 0; at < size; at += 324_001) {
        int length = Math.min(324_001, size - at);
        ByteBuffer next = steady.read(at, length);
        int from = random.nextInt(size);
        int other = 1 + random.nextInt(Math.min(size - from, LocalStretches.LONGEST));
        assertThat(jumping.read(from, other).mismatch(ByteBuffer.wrap(bytes, from, other)))
            .isEqualTo(-1);
        assertThat(next.mismatch(ByteBuffer.wrap(bytes, at, length))).isEqualTo(-1);
      }
      assertThatThrownBy(() -> steady.read(size - 2, 3)).isInstanceOf(EOFException.class);
      assertThatThrownBy(() -> steady.read(size + 9000, 1)).isInstanceOf(EOFException.class);
      assertThat(steady.read(size - 1, 1).get()).isEqualTo(bytes[size - 1]);
    }
  }

  private static Location located(Path path) {
    return new Storage(new Configuration(false)).resolve(path.toString());
  }

  @Test
  void aFileThatDoesNotOpenOrReadIsNamedWithTheCause() throws IOException {
    assertThatThrownBy(() -> located(directory.resolve("gone")).openStretches())
        .isInstanceOf(FileNotFoundException.class)
        .hasMessageContaining("gone (");
    LocalStretches closed =
        located(Files.write(directory.resolve("lost"), new byte[9])).openStretches();
    closed.close();
    assertThatThrownBy(() -> closed.read(0, 1))
        .isInstanceOf(OutageException.class)
        .hasMessageContaining("lost");
  }
}
