package io.unmix.internal.result;

import io.unmix.internal.scene.ImageInfo;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;

/**
 * The values of one map as the final pass left them: little-endian float32, pixel after pixel, in a
 * file for each partition.
 */
record Parts(PartWriter writer, String image, int bands, List<Part> all) implements Serializable {
  /** What is read at once of the map in the sensor's geometry, in values. */
  private static final int SLAB_VALUES = 1 << 22;

  /** The attempt whose files hold some consecutive pixels. */
  record Part(String name, long pixels) implements Serializable {}

  /** All values, from the first pixel on. */
  InputStream stream() {
    Iterator<Part> remaining = all.iterator();
    return new SequenceInputStream(
        new Enumeration<>() {
          @Override
          public boolean hasMoreElements() {
            return remaining.hasNext();
          }

          @Override
          public InputStream nextElement() {
            try {
              return writer.file(remaining.next().name, image).open();
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }
        });
  }

  /** The values of some consecutive pixels. */
  FloatBuffer read(long first, int count) throws IOException {
    int pixelBytes = bands * Float.BYTES;
    byte[] bytes = new byte[count * pixelBytes];
    long start = 0;
    for (Part part : all) {
      long from = Math.max(first, start);
      long to = Math.min(first + count, start + part.pixels);
      if (from < to) {
        try (FSDataInputStream in = writer.file(part.name, image).open()) {
          in.readFully(
              (from - start) * pixelBytes,
              bytes,
              (int) (from - first) * pixelBytes,
              (int) (to - from) * pixelBytes);
        }
      }
      start += part.pixels;
    }
    if (first + count > start) {
      throw new IllegalStateException("the parts of " + image + " end at pixel " + start);
    }
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
  }

  /**
   * The values of some consecutive pixels of the map, which go through the image's lookup table if
   * it has one.
   */
  FloatBuffer onMap(ImageInfo image, long first, int count) throws IOException {
    return image.georeference().lookup() == null
        ? read(first, count)
        : gather(image, Orthorectified.sources(image, first, count));
  }

  /** The values of some pixels; no-data where the pixel's number is negative. */
  private FloatBuffer gather(ImageInfo image, long[] sources) throws IOException {
    int slab = SLAB_VALUES / bands;
    float[] values = new float[sources.length * bands];
    Arrays.fill(values, MapLayout.NO_DATA);
    for (long index :
        Arrays.stream(sources).filter(p -> p >= 0).map(p -> p / slab).distinct().toArray()) {
      long first = index * slab;
      FloatBuffer stored = read(first, (int) Math.min(slab, image.pixels() - first));
      for (int p = 0; p < sources.length; p++) {
        if (sources[p] >= first && sources[p] < first + slab) {
          stored.get((int) (sources[p] - first) * bands, values, p * bands, bands);
        }
      }
    }
    return FloatBuffer.wrap(values);
  }
}
