package io.unmix.internal.format.array;

import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Missing;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.scene.Window;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An image on a grid of another pixel size. Each pixel is the mean of those that it overlaps, by
 * area, so finer ones are averaged and coarser ones repeated. It is missing if any of them is.
 * Integers stay integers.
 */
public record Regridded(ImageInfo info, Raster source, Axis down, Axis across) implements View {
  /** Overlaps of less than this share of a pixel are errors of rounding. */
  static final double SLIVER = 1e-4;

  /** The pixels of the source that are read at once. */
  private static final int HELD_PIXELS = 1 << 22;

  /** Where the new pixels start and how long they are, in the source's pixels. */
  record Axis(double start, double step) implements Serializable {
    int first(int pixel) {
      return (int) Math.floor(start + pixel * step + SLIVER);
    }

    int end(int pixel) {
      return (int) Math.ceil(start + (pixel + 1) * step - SLIVER);
    }

    /** How much of one of the source's pixels lies in a new one. */
    double overlap(int pixel, int stored) {
      double from = start + pixel * step - stored;
      return (from + step < 1 ? from + step : 1) - (from > 0 ? from : 0);
    }

    boolean fits(int pixels, int sourcePixels) {
      return step > 4 * SLIVER && first(0) >= 0 && end(pixels - 1) <= sourcePixels;
    }
  }

  /** Nothing unless the image covers that grid, in the same system and with the same axes. */
  public static Optional<Raster> onto(Raster image, MapGrid grid, int lines, int samples) {
    ImageInfo info = image.info();
    MapGrid own = MapGrid.of(info.georeference()).filter(grid::hasSystemOf).orElse(null);
    if (own == null) {
      return Optional.empty();
    }
    if (lines == info.lines() && samples == info.samples() && own.matches(grid, lines, samples)) {
      return Optional.of(image);
    }
    double[] from = own.transform();
    double[] to = grid.transform();
    Axis down = new Axis((to[3] - from[3]) / from[5], to[5] / from[5]);
    Axis across = new Axis((to[0] - from[0]) / from[1], to[1] / from[1]);
    boolean upright = from[2] == 0 && from[4] == 0 && to[2] == 0 && to[4] == 0;
    SampleType type =
        image.hasGaps() || info.type() == SampleType.FLOAT16 ? SampleType.FLOAT64 : info.type();
    return upright && down.fits(lines, info.lines()) && across.fits(samples, info.samples())
        ? Optional.of(
            new Regridded(
                info.reshaped(lines, samples, type).with(grid.georeference()), image, down, across))
        : Optional.empty();
  }

  /** A product may declare its fill only once its bands are joined, so the usual ones count too. */
  private Missing missingIn(int band) {
    SampleType type = source.info().type();
    Missing declared = info.calibration().band(band, type).missingIn(0);
    boolean unsigned = type == SampleType.UINT16;
    Missing marked =
        declared.markers().length > 0 || type.bytes() == 1
            ? declared
            : unsigned ? declared.plus(0) : declared.plus(-9999, Short.MIN_VALUE);
    return unsigned ? marked.plus(65535) : marked;
  }

  @Override
  public Window window(List<Reader> readers, Region region) throws IOException {
    int left = across.first(region.sample());
    int width = across.end(region.sample() + region.samples() - 1) - left;
    int bottom = down.end(region.line() + region.lines() - 1);
    List<Missing> missing = IntStream.range(0, info.bands()).mapToObj(this::missingIn).toList();
    int size = info.type().bytes();
    ByteBuffer bytes =
        ByteBuffer.allocate(region.pixels() * info.bands() * size).order(ByteOrder.nativeOrder());
    double[] row = new double[width];
    double[] sums = new double[width];
    Region held = new Region(0, 0, 0, 0);
    Window stored = null;
    for (int line = region.line(); line < region.line() + region.lines(); line++) {
      int top = down.first(line);
      int end = down.end(line);
      if (stored == null || end > held.line() + held.lines()) {
        int lines = Math.max(end - top, HELD_PIXELS / width / info.bands());
        held = new Region(top, Math.min(lines, bottom - top), left, width);
        stored = readers.get(0).read(held);
      }
      for (int band = 0; band < info.bands(); band++) {
        Arrays.fill(sums, 0);
        double height = 0;
        for (int from = top; from < end; from++) {
          stored.decode(width, band, (from - held.line()) * width, width, row, 0);
          missing.get(band).erase(row, 0, width);
          double share = down.overlap(line, from);
          height += share;
          for (int s = 0; s < width; s++) {
            sums[s] += share * row[s];
          }
        }
        put(sums, height, region, missing.get(band), bytes);
      }
    }
    int bandBytes = region.samples() * size;
    return new Cube(bytes.rewind(), info.type(), bandBytes * info.bands(), size, bandBytes);
  }

  /** Writes one line, from the sums over its height of the source's columns. */
  private void put(double[] sums, double height, Region region, Missing missing, ByteBuffer out) {
    SampleType type = info.type();
    double fill = missing.markers().length > 0 ? missing.markers()[0] : missing.most() + 1;
    int left = across.first(region.sample());
    for (int s = region.sample(); s < region.sample() + region.samples(); s++) {
      double sum = 0;
      double width = 0;
      for (int from = across.first(s), end = across.end(s); from < end; from++) {
        double share = across.overlap(s, from);
        sum += share * sums[from - left];
        width += share;
      }
      double mean = sum / (width * height);
      type.put(out, !type.integral() ? mean : Double.isNaN(mean) ? fill : Math.rint(mean));
    }
  }

  @Override
  public boolean keepsType() {
    return true;
  }

  @Override
  public int chunkLines() {
    return source.chunkLines() == 1 ? 1 : (int) Math.ceil(source.chunkLines() / down.step);
  }

  @Override
  public int partitionLines() {
    return source.partitionLines() == 1 ? 1 : (int) Math.ceil(source.partitionLines() / down.step);
  }
}
