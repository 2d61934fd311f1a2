package io.unmix.internal.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ChunkCacheTest {
  private static ChunkCache.Content bytes(int length, int value, AtomicInteger made) {
    return sink -> {
      made.incrementAndGet();
      byte[] half = new byte[length / 2];
      Arrays.fill(half, (byte) value);
      sink.accept(ByteBuffer.wrap(half));
      sink.accept(ByteBuffer.wrap(half));
    };
  }

  @Test
  void eachChunkIsMadeOnceUntilTheCacheIsReleased() throws IOException {
    AtomicInteger made = new AtomicInteger();
    for (int round = 1; round <= 2; round++) {
      for (int i = 0; i < 100; i++) {
        int key = 1 + i * 7 % 20;
        byte[] tail = new byte[5 * key];
        try (ChunkCache cache = ChunkCache.open(ChunkCache.Kind.DOWNLOADED, "made once")) {
          assertThat(cache.keep(key, 6L * key, true, bytes(6 * key, key, made))).isTrue();
          assertThat(cache.read(key, key, ByteBuffer.wrap(tail))).isTrue();
        }
        assertThat(tail).containsOnly(key);
      }
      assertThat(made).hasValue(20 * round);
      ChunkCache.releaseIdle();
    }
  }

  @Test
  void aChunkThatFailedHalfwayIsMadeAgain() throws IOException {
    try (ChunkCache cache = ChunkCache.open(ChunkCache.Kind.DECODED, "failing")) {
      ChunkCache.Content failing =
          sink -> {
            sink.accept(ByteBuffer.allocate(2));
            throw new IOException("damaged");
          };
      assertThatThrownBy(() -> cache.keep(1, 4, true, failing)).hasMessage("damaged");
      byte[] chunk = new byte[4];
      cache.keep(1, 4, true, bytes(4, 9, new AtomicInteger()));
      cache.read(1, 0, ByteBuffer.wrap(chunk));
      assertThat(chunk).containsOnly(9);
    }
  }

  @Test
  void aKilledTaskCostsTheOthersOnlyTheirCache() throws IOException {
    try (ChunkCache cache = ChunkCache.open(ChunkCache.Kind.DECODED, "killed")) {
      cache.keep(1, 4, true, bytes(4, 9, new AtomicInteger()));
      Thread.currentThread().interrupt();
      assertThat(cache.read(1, 0, ByteBuffer.allocate(4))).isFalse();
      assertThat(Thread.interrupted()).isTrue();
      assertThat(cache.keep(2, 4, true, bytes(4, 9, new AtomicInteger()))).isFalse();
    }
    try (ChunkCache next = ChunkCache.open(ChunkCache.Kind.DECODED, "killed")) {
      assertThat(next.keep(2, 4, true, bytes(4, 9, new AtomicInteger()))).isTrue();
    }
  }
}
