package io.unmix.internal.result;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.RasterCursor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The values of a map in the order of a lookup table's grid. They arrive in the sensor's order, and
 * wait in a local file, so that a map of any size needs no heap. {@link Parts#onMap} would read a
 * tilted swath again for each run of lines.
 */
final class Orthorectified extends InputStream {
  private static final int RUN_PIXELS = 1024;
  private static final int SEGMENT_BYTES = 1 << 30;

  private final ImageInfo image;
  private final ImageInfo table;
  private final RasterCursor cursor;
  private final List<ByteBuffer> segments = new ArrayList<>();
  private final int pixelBytes;
  private final int segmentPixels;
  private final double[][] places = new double[2][RUN_PIXELS];
  private final ByteBuffer run;
  private long next;

  private Orthorectified(InputStream values, ImageInfo image, Raster lookup, int bands)
      throws IOException {
    this.image = image;
    table = lookup.info();
    pixelBytes = bands * Float.BYTES;
    segmentPixels = SEGMENT_BYTES / pixelBytes;
    run = ByteBuffer.allocate(RUN_PIXELS * pixelBytes).order(ByteOrder.LITTLE_ENDIAN).limit(0);
    try (values;
        FileChannel spool =
            FileChannel.open(
                Files.createTempFile("unmix", ".map"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
      values.transferTo(Channels.newOutputStream(spool));
      for (long first = 0; first < image.pixels(); first += segmentPixels) {
        segments.add(
            spool.map(
                FileChannel.MapMode.READ_ONLY,
                first * pixelBytes,
                Math.min(segmentPixels, image.pixels() - first) * pixelBytes));
      }
    }
    cursor = new RasterCursor(lookup, table.pixels());
  }

  /** The image whose size and place the maps of an image have. */
  static ImageInfo grid(ImageInfo image) {
    Raster lookup = image.georeference().lookup();
    return lookup == null ? image : lookup.info();
  }

  /** Little-endian float32 values, pixel after pixel, on that grid. */
  static InputStream of(InputStream values, ImageInfo image, int bands) throws IOException {
    Raster lookup = image.georeference().lookup();
    return lookup == null ? values : new Orthorectified(values, image, lookup, bands);
  }

  @Override
  public int read() throws IOException {
    return fill() ? run.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (length > 0 && !fill()) {
      return -1;
    }
    int count = Math.min(length, run.remaining());
    run.get(bytes, offset, count);
    return count;
  }

  private boolean fill() throws IOException {
    if (!run.hasRemaining() && next < table.pixels()) {
      int count = (int) Math.min(RUN_PIXELS, table.pixels() - next);
      cursor.read(next, count, new int[] {0, 1}, places);
      next += count;
      run.clear();
      for (int p = 0; p < count; p++) {
        put(places[0][p], places[1][p]);
      }
      run.flip();
    }
    return run.hasRemaining();
  }

  private void put(double sample, double line) {
    long pixel = source(image, table, sample, line);
    if (pixel < 0) {
      for (int at = 0; at < pixelBytes; at += Float.BYTES) {
        run.putFloat(MapLayout.NO_DATA);
      }
    } else {
      run.put(
          segments
              .get((int) (pixel / segmentPixels))
              .slice((int) (pixel % segmentPixels) * pixelBytes, pixelBytes));
    }
  }

  /** The image's pixel for each of some consecutive places of its lookup table; -1 where none. */
  static long[] sources(ImageInfo image, long first, int count) throws IOException {
    Raster lookup = Objects.requireNonNull(image.georeference().lookup());
    double[][] places = new double[2][count];
    try (RasterCursor cursor = new RasterCursor(lookup, first + count)) {
      cursor.read(first, count, new int[] {0, 1}, places);
    }
    ImageInfo table = lookup.info();
    return IntStream.range(0, count)
        .mapToLong(p -> source(image, table, places[0][p], places[1][p]))
        .toArray();
  }

  private static long source(ImageInfo image, ImageInfo table, double sample, double line) {
    double noData = table.calibration().noData();
    if (!(sample >= 1 && line >= 1) || sample == noData || line == noData) {
      return -1;
    }
    if (sample > image.samples() || line > image.lines()) {
      throw table
          .file()
          .refuse(
              "its lookup table points outside the image, which was perhaps cropped without it. Use the whole product, or leave out --orthorectify");
    }
    return ((long) line - 1) * image.samples() + (long) sample - 1;
  }

  @Override
  public void close() throws IOException {
    cursor.close();
  }
}
