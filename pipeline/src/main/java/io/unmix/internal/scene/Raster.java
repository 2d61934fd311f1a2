package io.unmix.internal.scene;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;

/**
 * An opened image. It holds no pixels, so it can be sent to the executors, which read their own.
 */
public interface Raster extends Serializable {
  /** Reads regions, for one task. */
  interface Reader extends Closeable {
    /** The region's numbers, which are good until the next call or the closing. */
    Window read(Region region) throws IOException;

    @Override
    default void close() throws IOException {}
  }

  /** What the file says about the image. */
  ImageInfo info();

  /** Starts reading. */
  Reader open() throws IOException;

  /** The lines that are stored together, so that reading one costs as much as reading them all. */
  default int chunkLines() {
    return 1;
  }

  /** The lines that are best read by one machine. */
  default int partitionLines() {
    return chunkLines();
  }

  /** Whether a window may give NaN for a missing value even if the image holds integers. */
  default boolean hasGaps() {
    return false;
  }

  /** Whether its windows hold numbers of the image's type, and can {@link Window#copy} them. */
  default boolean keepsType() {
    return false;
  }
}
