package io.unmix.internal.format.array;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.ChunkCache;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChunkReaderTest {
  private static final int[] SHAPE = {90, 150, 41};
  private static final AtomicInteger DECODED = new AtomicInteger();

  private static double value(int line, int sample, int band) {
    return (line * 151 + sample * 7 + band * 311) % 251;
  }

  private record Boxes(int[] chunk, long[] strides, SampleType type)
      implements ChunkedArray.Source, ChunkedArray.Chunks {
    @Override
    public ChunkedArray.Chunks open() {
      return this;
    }

    @Override
    public byte[] read(int... place) {
      DECODED.incrementAndGet();
      ByteBuffer box = ByteBuffer.allocate(chunk[0] * chunk[1] * chunk[2] * type.bytes());
      for (int i = 0; i < chunk[0] * chunk[1] * chunk[2]; i++) {
        int[] at = {i / chunk[2] / chunk[1], i / chunk[2] % chunk[1], i % chunk[2]};
        box.position(
            (int) (at[0] * strides[0] + at[1] * strides[1] + at[2] * strides[2]) * type.bytes());
        type.put(
            box,
            value(
                place[0] * chunk[0] + at[0],
                place[1] * chunk[1] + at[1],
                place[2] * chunk[2] + at[2]));
      }
      return box.array();
    }

    @Override
    public void close() {}
  }

  private static ChunkedRaster raster(int[] chunk, boolean byBand, SampleType type) {
    return raster(SHAPE, chunk, byBand, type);
  }

  private static ChunkedRaster raster(int[] shape, int[] chunk, boolean byBand, SampleType type) {
    long[] strides =
        byBand
            ? new long[] {chunk[1], 1, (long) chunk[0] * chunk[1]}
            : new long[] {(long) chunk[1] * chunk[2], chunk[2], 1};
    ImageInfo info =
        new ImageInfo(
            "test",
            List.of(new Storage(new Configuration(false)).resolve("none")),
            shape[0],
            shape[1],
            shape[2],
            type,
            Wavelengths.NONE,
            Calibration.none(shape[2]),
            Georeference.NONE);
    return new ChunkedRaster(
        info, new ChunkedArray(chunk, strides, true, true, new Boxes(chunk, strides, type)));
  }

  /** Reads every line by itself, in two threads from either end. */
  private static void check(ChunkedRaster raster) {
    IntStream.range(0, 2)
        .parallel()
        .forEach(
            side -> {
              try (ChunkReader reader = raster.open()) {
                double[] row = new double[SHAPE[1]];
                for (int step = 0; step < SHAPE[0]; step++) {
                  int line = side == 0 ? step : SHAPE[0] - 1 - step;
                  Cube cube = reader.read(new Region(line, 1, 0, SHAPE[1]));
                  for (int band = 0; band < SHAPE[2]; band++) {
                    int wanted = band;
                    cube.decode(SHAPE[1], band, 0, row.length, row, 0);
                    assertThat(
                            IntStream.range(0, row.length)
                                .allMatch(sample -> row[sample] == value(line, sample, wanted)))
                        .isTrue();
                  }
                }
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  @ParameterizedTest
  @CsvSource({
    "90, 150, 1, true, INT16",
    "64, 64, 41, false, UINT16",
    "7, 33, 6, true, FLOAT32",
    "32, 16, 10, false, FLOAT32",
    "1, 150, 41, false, FLOAT64"
  })
  void eachChunkIsDecodedOnceForAllPassesAndTasks(
      int lines, int samples, int bands, boolean byBand, SampleType type) {
    int[] chunk = {lines, samples, bands};
    ChunkedRaster raster = raster(chunk, byBand, type);
    DECODED.set(0);
    check(raster);
    check(raster);
    assertThat(DECODED)
        .hasValue(
            IntStream.range(0, 3)
                .map(axis -> (SHAPE[axis] - 1) / chunk[axis] + 1)
                .reduce(1, (a, b) -> a * b));
    ChunkCache.releaseIdle();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "400000"})
  void aFullDiskCostsOnlyTime(String room) {
    System.setProperty("unmix.spill", room);
    try {
      DECODED.set(0);
      check(raster(new int[] {32, 64, 41}, false, SampleType.INT16));
      assertThat(DECODED).hasValueBetween(10, 27);
    } finally {
      System.clearProperty("unmix.spill");
    }
  }

  @Test
  void aLargeRowOfChunksIsKeptFromItsSecondReadingOn() throws IOException {
    ChunkedRaster raster =
        raster(new int[] {1024, 2048, 1}, new int[] {128, 1024, 1}, false, SampleType.INT16);
    DECODED.set(0);
    double[] row = new double[2048];
    for (int decoded : new int[] {16, 32, 32}) {
      try (ChunkReader reader = raster.open()) {
        for (int line = 0; line < 1024; line++) {
          reader
              .read(new Region(line, 1, 0, row.length))
              .decode(row.length, 0, 0, row.length, row, 0);
          assertThat(row[2 * line]).isEqualTo(value(line, 2 * line, 0));
        }
      }
      assertThat(DECODED).hasValue(decoded);
    }
    ChunkCache.releaseIdle();
  }
}
