package io.unmix.internal.scene;

import io.unmix.internal.math.linalg.NarrowPlanes;
import io.unmix.internal.storage.Location;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Converts consecutive pixels of a raster to planes, reading one window of the file at a time. */
public final class RasterCursor implements Closeable {
  /** Small enough to stay in the processor's own cache until it is decoded. */
  private static final int LOCAL_WINDOW_BYTES = 384 << 10;

  /** Large enough to be worth a request to another machine. */
  private static final int WINDOW_BYTES = 2 << 20;

  /** How much of a row of chunks may be held so as not to decompress it again. */
  private static final int LARGEST_WINDOW_BYTES = 96 << 20;

  private final Raster raster;
  private final Raster.Reader reader;
  private final long end;
  private final int windowBytes;
  private Region region = new Region(0, 0, 0, 0);
  private @Nullable Window window;

  /** Opens the raster for pixels before {@code end}. */
  public RasterCursor(Raster raster, long end) throws IOException {
    this(raster, end, false);
  }

  /** A cursor that reads {@code throughout}, skipping nothing, makes fewer requests to a store. */
  RasterCursor(Raster raster, long end, boolean throughout) throws IOException {
    Location file = raster.info().file();
    windowBytes =
        file.isLocal()
            ? LOCAL_WINDOW_BYTES
            : throughout && file.inObjectStore() ? LARGEST_WINDOW_BYTES : WINDOW_BYTES;
    this.raster = raster;
    this.end = end;
    reader = raster.open();
  }

  /**
   * Fills one plane per listed band with the stored numbers of {@code count} pixels, or with NaN
   * where {@link Calibration#missing} says so.
   */
  public void read(long firstPixel, int count, int[] bands, double[][] planes) throws IOException {
    visit(
        firstPixel,
        count,
        (from, first, run, to) -> {
          for (int i = 0; i < bands.length; i++) {
            from.decode(region.samples(), bands[i], first, run, planes[i], to);
          }
        });
    List<Missing> missing = raster.info().calibration().missing();
    for (int i = 0; i < bands.length && !missing.isEmpty(); i++) {
      missing.get(bands[i]).erase(planes[i], 0, count);
    }
  }

  /**
   * Fills the planes with unconverted numbers, for an image that {@link Raster#keepsType keeps its
   * type}.
   */
  void read(long firstPixel, int count, int[] bands, NarrowPlanes planes) throws IOException {
    visit(
        firstPixel,
        count,
        (from, first, run, to) -> {
          for (int i = 0; i < bands.length; i++) {
            from.copy(region.samples(), bands[i], first, run, planes, i, to);
          }
        });
  }

  /** Takes consecutive pixels of a window, which have some place among those asked for. */
  private interface Run {
    void take(Window window, int first, int count, int to);
  }

  private void visit(long firstPixel, int count, Run taker) throws IOException {
    int samples = raster.info().samples();
    for (int done = 0; done < count; ) {
      long inRegion = firstPixel + done - ((long) region.line() * samples + region.sample());
      if (window == null || inRegion < 0 || inRegion >= region.pixels()) {
        region = windowAt(firstPixel + done);
        window = reader.read(region);
        continue;
      }
      int run = (int) Math.min(Math.min(window.strip(), count - done), region.pixels() - inRegion);
      taker.take(window, (int) inRegion, run, done);
      done += run;
    }
  }

  /** All stored numbers of a small image, by band and then pixel. */
  public static double[][] readAll(Raster raster) throws IOException {
    ImageInfo info = raster.info();
    Limits.checkChunk(info.file(), 8.0 * (double) info.pixels() * info.bands(), "an array");
    double[][] planes = new double[info.bands()][(int) info.pixels()];
    try (RasterCursor cursor = new RasterCursor(raster, info.pixels())) {
      cursor.read(0, planes[0].length, IntStream.range(0, planes.length).toArray(), planes);
    }
    return planes;
  }

  /** All values of a small image in its own units, by band and then pixel; NaN where missing. */
  public static double[][] readValues(Raster raster) throws IOException {
    double[][] planes = readAll(raster);
    for (int band = 0; band < planes.length; band++) {
      raster.info().calibration().apply(raster.info().type(), band, planes[band]);
    }
    return planes;
  }

  private Region windowAt(long pixel) {
    ImageInfo info = raster.info();
    int line = (int) (pixel / info.samples());
    long pixelBytes = (long) info.bands() * info.type().bytes();
    long lineBytes = pixelBytes * info.samples();
    if (lineBytes > LARGEST_WINDOW_BYTES) {
      int sample = (int) (pixel % info.samples());
      long fitting = LARGEST_WINDOW_BYTES / pixelBytes;
      long wanted = Math.min(end - pixel, info.samples() - sample);
      return new Region(line, 1, sample, (int) Math.min(wanted, fitting));
    }
    long chunk = raster.chunkLines();
    long stop = (line + Math.max(1, windowBytes / lineBytes) + chunk - 1) / chunk * chunk;
    stop = Math.min(stop, line + LARGEST_WINDOW_BYTES / lineBytes);
    stop = Math.min(stop, (end - 1) / info.samples() + 1);
    return new Region(line, (int) stop - line, 0, info.samples());
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
