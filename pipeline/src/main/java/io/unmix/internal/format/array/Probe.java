package io.unmix.internal.format.array;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.DoublePredicate;

/** Shows what kind of numbers an image stores, at a cost that does not grow with its lines. */
public final class Probe {
  private static final int STRIPS = 8;
  private static final int STRIP_PIXELS = 1024;

  /** Where the middle of an image is empty, this many strips of its whole width are read. */
  private static final int WIDE_STRIPS = 64;

  private static final int WIDEST = 1 << 14;

  private Probe() {}

  /** By band, the stored numbers of three strips across the middle, whatever they are. */
  public static double[][] unfiltered(Raster image, int... bands) throws IOException {
    try (Raster.Reader reader = image.open()) {
      return read(reader, image.info(), bands, 3, STRIP_PIXELS);
    }
  }

  /** By band, the sorted numbers of evenly spaced strips that are wanted and are not no-data. */
  public static double[][] of(Raster image, DoublePredicate wanted, int... bands) {
    ImageInfo info = image.info();
    double noData = info.type().asStored(info.calibration().noData());
    DoublePredicate measured = v -> Double.isFinite(v) && v != noData && wanted.test(v);
    try (Raster.Reader reader = image.open()) {
      double[][] numbers = kept(read(reader, info, bands, STRIPS, STRIP_PIXELS), measured);
      return Arrays.stream(numbers).anyMatch(band -> band.length > 0)
          ? numbers
          : kept(read(reader, info, bands, WIDE_STRIPS, WIDEST), measured);
    } catch (IOException e) {
      throw image.info().file().refuse("cannot be read", e);
    }
  }

  private static double[][] read(
      Raster.Reader reader, ImageInfo info, int[] bands, int strips, int widest)
      throws IOException {
    int width = Math.min(info.samples(), widest);
    int height = Math.max(1, STRIP_PIXELS / width);
    int rows = (info.lines() - 1) / height + 1;
    int count = Math.min(rows, strips);
    double[][] numbers = new double[bands.length][count * height * width];
    int filled = 0;
    for (int strip = 0; strip < count; strip++) {
      int line = (int) ((2L * strip + 1) * rows / (2 * count)) * height;
      Region region =
          new Region(
              line, Math.min(height, info.lines() - line), (info.samples() - width) / 2, width);
      Window window = reader.read(region);
      for (int b = 0; b < bands.length; b++) {
        window.decode(width, bands[b], 0, region.pixels(), numbers[b], filled);
      }
      filled += region.pixels();
    }
    int read = filled;
    return Arrays.stream(numbers).map(band -> Arrays.copyOf(band, read)).toArray(double[][]::new);
  }

  private static double[][] kept(double[][] numbers, DoublePredicate wanted) {
    return Arrays.stream(numbers)
        .map(band -> Arrays.stream(band).filter(wanted).sorted().toArray())
        .toArray(double[][]::new);
  }
}
