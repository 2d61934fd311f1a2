package io.unmix.internal.evaluation;

import io.unmix.internal.result.MapLayout;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Missing;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.RasterCursor;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An image's pixels in its own units, or what they stand for. A pixel has values only if all of its
 * bands have.
 */
record RasterValues(Raster raster, int size, Decoding decoding) implements ImageValues {
  /** Replaces the bands of some pixels, which are in the first planes, by what they stand for. */
  interface Decoding extends Serializable {
    void apply(double[][] planes, int count);
  }

  /** The bands as they are. */
  static RasterValues of(Raster raster) {
    return of(raster, raster.info().bands(), (planes, count) -> {});
  }

  static RasterValues of(Raster raster, int size, Decoding decoding) {
    return new RasterValues(raster, size, decoding);
  }

  @Override
  public Reader open(int endLine) throws IOException {
    ImageInfo info = info();
    Calibration calibration = info.calibration();
    int[] bands = IntStream.range(0, info.bands()).toArray();
    List<Missing> missing =
        Arrays.stream(bands).mapToObj(b -> calibration.band(b, info.type()).missingIn(0)).toList();
    RasterCursor cursor = new RasterCursor(raster, (long) endLine * info.samples());
    return new Reader() {
      @Override
      public void read(int line, int sample, int count, double[][] planes) throws IOException {
        cursor.read((long) line * info.samples() + sample, count, bands, planes);
        for (int b : bands) {
          missing.get(b).erase(planes[b], 0, count);
          calibrate(planes, b, count, calibration.gains()[b], calibration.offsets()[b]);
        }
        decoding.apply(planes, count);
      }

      @Override
      public void close() throws IOException {
        cursor.close();
      }
    };
  }

  private static void calibrate(
      double[][] planes, int band, int count, double gain, double offset) {
    double[] plane = planes[band];
    for (int p = 0; p < count; p++) {
      plane[p] = plane[p] * gain + offset;
      if (!(plane[p] > MapLayout.NO_DATA && plane[p] <= Double.MAX_VALUE)) {
        planes[0][p] = Double.NaN;
      }
    }
  }
}
