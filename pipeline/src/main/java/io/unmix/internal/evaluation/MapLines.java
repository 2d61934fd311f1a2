package io.unmix.internal.evaluation;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.result.MapLayout;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.RasterCursor;
import java.io.Closeable;
import java.io.IOException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads an image's pixels in its own units, a line at a time. */
final class MapLines implements Closeable {
  private final Raster raster;
  private final ImageInfo info;
  private final RasterCursor cursor;
  private final double[][] planes;
  private int held = -1;

  MapLines(Raster image) throws IOException {
    raster = image;
    info = image.info();
    planes = new double[info.bands()][info.samples()];
    cursor = new RasterCursor(image, info.pixels());
  }

  Raster raster() {
    return raster;
  }

  ImageInfo info() {
    return info;
  }

  /** Null if a band has no value there. */
  double @Nullable [] at(int line, int sample) throws IOException {
    if (line != held) {
      cursor.read(
          (long) line * info.samples(),
          info.samples(),
          IntStream.range(0, planes.length).toArray(),
          planes);
      for (int band = 0; band < planes.length; band++) {
        info.calibration().apply(info.type(), band, planes[band]);
      }
      held = line;
    }
    double[] values = Spectra.column(planes, sample);
    for (double value : values) {
      if (!Double.isFinite(value) || value <= MapLayout.NO_DATA) {
        return null;
      }
    }
    return values;
  }

  @Override
  public void close() throws IOException {
    cursor.close();
  }
}
