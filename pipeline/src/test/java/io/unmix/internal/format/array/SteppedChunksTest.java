package io.unmix.internal.format.array;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.storage.ChunkCache;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SteppedChunksTest {
  private static final int STEPS = 20;

  /** Chunks of two samples, with time as their innermost axis. */
  private static final class Series implements ChunkedArray.Source, ChunkedArray.Chunks {
    private final int version;
    private int decoded;

    Series(int version) {
      this.version = version;
    }

    @Override
    public ChunkedArray.Chunks open() {
      return this;
    }

    @Override
    public byte[] read(int... place) {
      decoded++;
      byte[] all = new byte[2 * STEPS];
      for (int at = 0; at < all.length; at++) {
        all[at] = (byte) (version + 50 * place[1] + at);
      }
      return all;
    }

    @Override
    public void close() {}
  }

  @ParameterizedTest
  @CsvSource({"1, 1000000, 4", "2, 1000000, 4", "3, 0, 40"})
  void aSeriesDecodesEachChunkTwiceIfTheDiskHasRoom(int version, String room, int decoded)
      throws IOException {

    Series series = new Series(version);
    ChunkedArray stored =
        new ChunkedArray(new int[] {1, 2, 1}, new long[] {0, STEPS, 0}, false, true, series);
    System.setProperty("unmix.spill", room);
    try {
      for (int step = 0; step < STEPS; step++) {
        ChunkedArray cut =
            new SteppedChunks(stored, 1, step, STEPS, 1, "series " + version).array();
        try (ChunkedArray.Chunks chunks = cut.source().open()) {
          for (int column = 0; column < 2; column++) {
            int first = version + 50 * column + step;
            assertThat(chunks.read(0, column, 0)).containsExactly(first, first + STEPS);
          }
        }
        ChunkCache.releaseIdle();
      }
    } finally {
      System.clearProperty("unmix.spill");
    }
    assertThat(series.decoded).isEqualTo(decoded);
  }
}
