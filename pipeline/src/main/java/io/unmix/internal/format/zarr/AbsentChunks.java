package io.unmix.internal.format.zarr;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.ValueSample;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Chunks without a file read as zeros. Writers leave out those of sparse counts, but so does a copy
 * that was cut short, and in an image without other zeros they are gaps.
 */
final class AbsentChunks {
  /** A narrower chunk may hold nothing but zeros by chance. */
  private static final int NARROWEST = 4;

  private AbsentChunks() {}

  /** The image with 0 as a missing value, if its zeros are gaps in some of its bands. */
  static Raster judged(
      ChunkedRaster image, List<ZarrArray> stored, long[] shape, Consumer<Notice> notices)
      throws IOException {
    ImageInfo info = image.info();
    long absent = 0;
    for (ZarrArray array : stored) {
      absent +=
          array.fill() == 0 && info.calibration().noData() != 0 ? array.absentFiles(shape) : 0;
    }
    if (absent == 0) {
      return image;
    }
    int width = image.array().chunk()[1];
    boolean gaps =
        image.array().chunk()[2] < info.bands() && width >= NARROWEST && isDense(image, width);
    notices.accept(
        Notice.note(
            "chunks-missing",
            info.file().name()
                + " lacks "
                + absent
                + " chunk file(s). "
                + (gaps
                    ? "It has no other zeros, so their values are missing."
                    : "In Zarr they stand for zeros.")));
    return gaps
        ? new DescribedRaster(info.with(info.calibration().withAlsoMissing(info.type(), 0)), image)
        : image;
  }

  /** Whether no row of a chunk has both zeros and values, apart from pixels that are all zero. */
  private static boolean isDense(Raster image, int width) throws IOException {
    for (double[][] line : ValueSample.grid(image, 16, image.info().samples(), 16)) {
      for (int start = 0; start < line.length; start += width) {
        List<double[]> pixels =
            Arrays.stream(line, start, Math.min(line.length, start + width))
                .filter(pixel -> Arrays.stream(pixel).anyMatch(value -> value != 0))
                .toList();
        if (IntStream.range(0, line[0].length)
            .anyMatch(b -> pixels.stream().map(pixel -> pixel[b] == 0).distinct().count() > 1)) {
          return false;
        }
      }
    }
    return true;
  }
}
