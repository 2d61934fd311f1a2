package io.unmix.internal.format.array;

import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.SoftCache;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.hadoop.fs.FileStatus;

/**
 * An image in a format that can only be decoded whole. Each JVM decodes it once, when a task first
 * needs it, and keeps it while memory allows.
 *
 * @param version what tells this state of the array from an earlier one at the same path
 */
public record ValueRaster(ImageInfo info, Strides strides, String version, Loader loader)
    implements Raster {
  /** Two, so that an image and its mask do not evict each other. */
  private static final SoftCache DECODED = new SoftCache(2);

  /** Decodes the array. */
  public interface Loader extends Serializable {
    /** The values by their position in the array; it must be safe for several threads. */
    IntToDoubleFunction load() throws IOException;
  }

  /** The version of a named array in a file as this command finds it. */
  public static String versionOf(Location file, String array) throws IOException {
    FileStatus status = file.fileStatus();
    return List.of(
            file.storage().command(),
            file.uri(),
            status.getLen(),
            status.getModificationTime(),
            array)
        .toString();
  }

  /** Keeps values that had to be decoded in order to open the image; returns this. */
  public ValueRaster holding(IntToDoubleFunction values) {
    DECODED.put(version, values);
    return this;
  }

  @Override
  public Reader open() throws IOException {
    IntToDoubleFunction values = DECODED.get(version, loader::load);
    return region -> {
      int pixelBytes = info.bands() * Double.BYTES;
      ByteBuffer bytes =
          ByteBuffer.allocate(region.pixels() * pixelBytes).order(ByteOrder.nativeOrder());
      for (int line = region.line(); line < region.line() + region.lines(); line++) {
        for (int s = region.sample(); s < region.sample() + region.samples(); s++) {
          long first = line * strides.line() + s * strides.sample();
          for (int band = 0; band < info.bands(); band++) {
            bytes.putDouble(values.applyAsDouble((int) (first + band * strides.band())));
          }
        }
      }
      return new Cube(
          bytes.rewind(),
          SampleType.FLOAT64,
          region.samples() * pixelBytes,
          pixelBytes,
          Double.BYTES);
    };
  }
}
