package io.unmix.internal.format.array;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Window;
import java.io.IOException;
import java.util.stream.IntStream;

/** Reads an image's stored numbers at a few places, to settle what its file leaves open. */
public final class ValueSample {
  /** A line of more values is read pixel by pixel. */
  private static final int LONGEST_LINE = 1 << 20;

  private static final double GOLDEN = 0.6180339887;

  private ValueSample() {}

  /** At most so many places over a length, at uneven steps so that no pattern keeps time. */
  static int[] spread(int length, int most) {
    int count = Math.min(length, most);
    return IntStream.range(0, count)
        .map(i -> i + (int) ((i + (0.5 + i * GOLDEN) % 1) * (length - count) / count))
        .toArray();
  }

  /** By line, sample and band, at no more than so many places along each. */
  public static double[][][] grid(Raster raster, int lines, int samples, int bands)
      throws IOException {
    ImageInfo info = raster.info();
    return at(
        raster,
        spread(info.lines(), lines),
        spread(info.samples(), samples),
        spread(info.bands(), bands));
  }

  /** By line, sample and band. */
  static double[][][] at(Raster raster, int[] lines, int[] samples, int[] bands)
      throws IOException {
    int width = raster.info().samples();
    boolean whole = (long) width * raster.info().bands() <= LONGEST_LINE;
    double[][][] values = new double[lines.length][samples.length][bands.length];
    // A sample is not worth a temporary file of decoded chunks.
    try (Raster.Reader reader =
        raster instanceof ChunkedRaster chunked
            ? new ChunkReader(chunked, null, true)
            : raster.open()) {
      for (int i = 0; i < lines.length; i++) {
        Window line = whole ? reader.read(new Region(lines[i], 1, 0, width)) : null;
        for (int j = 0; j < samples.length; j++) {
          Window window = line != null ? line : reader.read(new Region(lines[i], 1, samples[j], 1));
          for (int b = 0; b < bands.length; b++) {
            window.decode(whole ? width : 1, bands[b], whole ? samples[j] : 0, 1, values[i][j], b);
          }
        }
      }
    }
    return values;
  }
}
