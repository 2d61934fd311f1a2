package io.unmix.internal.format.array;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.ChunkCache;
import java.util.UUID;

/**
 * An image that is stored in chunks.
 *
 * @param array whose axes are the lines, the samples and the bands
 * @param opening tells this opening of the file from any other, whose contents may differ
 */
public record ChunkedRaster(ImageInfo info, ChunkedArray array, String opening) implements Raster {
  /** A smaller image is decoded again as quickly as it is read back. */
  private static final int CACHED_BYTES = 1 << 20;

  /** Narrower chunks are not worth turning band by band. */
  private static final int CACHED_SAMPLES = 8;

  /** With fewer rows of chunks than this, partitions share them, so that no core idles. */
  static final int ENOUGH_ROWS = 8;

  /** Refuses chunks that are too large. */
  public ChunkedRaster {
    int[] chunk = array.chunk();
    Limits.checkChunk(
        info.file(), (double) chunk[0] * chunk[1] * chunk[2] * info.type().bytes(), "a chunk");
  }

  /** An image that shares no cached chunks with any earlier opening of its file. */
  public ChunkedRaster(ImageInfo info, ChunkedArray array) {
    this(info, array, UUID.randomUUID().toString());
  }

  private boolean isCached() {
    double lineBytes = (double) info.samples() * info.bands() * info.type().bytes();
    return lineBytes * info.lines() >= CACHED_BYTES
        && Math.min(array.chunk()[1], info.samples()) >= CACHED_SAMPLES
        && (array.compressed() || lineBytes * array.chunk()[0] > ChunkReader.HELD_BYTES);
  }

  @Override
  public boolean keepsType() {
    return true;
  }

  @Override
  public int chunkLines() {
    return isCached() ? 1 : Math.min(array.chunk()[0], info.lines());
  }

  @Override
  public int partitionLines() {
    int lines = array.chunk()[0];
    return isCached() && info.lines() / lines < ENOUGH_ROWS ? 1 : Math.min(lines, info.lines());
  }

  @Override
  public ChunkReader open() {
    return isCached()
        ? new ChunkReader(this, ChunkCache.open(ChunkCache.Kind.DECODED, opening), true)
        : new ChunkReader(this, null, false);
  }
}
