package io.unmix.internal.format.array;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Spill;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SteppedChunksTest {
  private static final int STEPS = 20;

  /** Chunks of two samples, with time as their innermost axis. */
  private static final class Series implements ChunkedRaster.Source, ChunkedRaster.Chunks {
    private final int version;
    private int decoded;

    Series(int version) {
      this.version = version;
    }

    @Override
    public ChunkedRaster.Chunks open() {
      return this;
    }

    @Override
    public byte[] read(int row, int column, int layer) {
      decoded++;
      byte[] all = new byte[2 * STEPS];
      for (int at = 0; at < all.length; at++) {
        all[at] = (byte) (version + 50 * column + at);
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
    ImageInfo info =
        new ImageInfo(
            "test",
            List.of(new Storage(new Configuration(false)).resolve("none")),
            1,
            4,
            1,
            SampleType.UINT8,
            Wavelengths.NONE,
            Calibration.none(1),
            Georeference.NONE);
    Series series = new Series(version);
    ChunkedRaster stored =
        new ChunkedRaster(info, new int[] {1, 2, 1}, new Strides(0, STEPS, 0), false, series);
    System.setProperty("unmix.spill", room);
    try {
      for (int step = 0; step < STEPS; step++) {
        ChunkedRaster cut =
            new TimeStep(0, step, "").cutFrom(stored, "a", new int[] {STEPS}, axis -> 1);
        try (ChunkedRaster.Chunks chunks = cut.source().open()) {
          for (int column = 0; column < 2; column++) {
            int first = version + 50 * column + step;
            assertThat(chunks.read(0, column, 0)).containsExactly(first, first + STEPS);
          }
        }
        Spill.releaseIdle();
      }
    } finally {
      System.clearProperty("unmix.spill");
    }
    assertThat(series.decoded).isEqualTo(decoded);
  }
}
