package io.unmix.internal.format.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CodecTest {
  private static final byte[] PLAIN =
      "a band, a band, and a band".repeat(40).getBytes(StandardCharsets.UTF_8);

  private static byte[] encoded(Codec codec) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        codec == Codec.GZIP ? new GZIPOutputStream(bytes) : new DeflaterOutputStream(bytes)) {
      out.write(PLAIN);
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @EnumSource(names = {"DEFLATE", "GZIP"})
  void aStreamMustEndWhereItShouldWithTheRightChecksum(Codec codec) throws IOException {
    byte[] stored = encoded(codec);
    assertThat(codec.decode(stored, PLAIN.length)).isEqualTo(PLAIN);
    assertThat(codec.decode(stored, 2 * PLAIN.length)).isEqualTo(PLAIN);
    assertThatIOException().isThrownBy(() -> codec.decode(stored, PLAIN.length - 1));
    assertThatIOException()
        .isThrownBy(() -> codec.decode(Arrays.copyOf(stored, stored.length - 2), PLAIN.length));
    stored[stored.length - 1] ^= 1;
    assertThatIOException().isThrownBy(() -> codec.decode(stored, PLAIN.length));
  }

  @Test
  void packBitsPassesOverEmptyRunsAndPadding() throws IOException {
    byte[] stored = {-2, 7, -128, 1, 8, 9, 0};
    assertThat(Codec.PACKBITS.decode(stored, 5)).containsExactly(7, 7, 7, 8, 9);
  }

  @Test
  void unshufflingLeavesARestAsItIs() {
    assertThat(Shuffle.undo(new byte[] {1, 3, 5, 2, 4, 6, 7}, 2))
        .containsExactly(1, 2, 3, 4, 5, 6, 7);
  }
}
