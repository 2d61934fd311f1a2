package io.unmix.internal.format.envi;

import io.unmix.internal.format.array.ChunkedArray;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.format.array.FlatRaster;
import io.unmix.internal.format.array.Strides;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * The data of an ENVI image in one gzip stream, cut into bands or into runs of lines. A stream
 * cannot seek, so each reader inflates all that lies before its chunks.
 */
record GzipChunks(
    Location file, long offset, long total, int chunkBytes, boolean byBand, UUID opening)
    implements ChunkedArray.Source {
  private static final long CHUNK_BYTES = 32 << 20;

  /** The openings whose streams this JVM has inflated to the end, where their checksum is. */
  private static final Set<UUID> CHECKED = ConcurrentHashMap.newKeySet();

  static boolean isGzip(Location file) throws IOException {
    return Arrays.equals(file.head(2), new byte[] {0x1f, (byte) 0x8b});
  }

  /** The image that the stream holds once it is inflated. */
  static Raster of(FlatRaster flat) {
    ImageInfo info = flat.info().named(flat.info().format() + ", gzip");
    Strides strides = flat.strides();
    boolean byBand = strides.band() == info.pixels() && info.bands() > 1;
    long lineBytes = (long) info.samples() * (byBand ? 1 : info.bands()) * info.type().bytes();
    int lines =
        byBand ? info.lines() : (int) Math.max(1, Math.min(info.lines(), CHUNK_BYTES / lineBytes));
    Limits.checkChunk(info.file(), (double) lines * (double) lineBytes, "a chunk");
    GzipChunks stream =
        new GzipChunks(
            info.file(),
            flat.offset(),
            flat.end(),
            (int) (lines * lineBytes),
            byBand,
            UUID.randomUUID());
    Inputs.require(info.file(), stream::check);
    int[] chunk = {lines, info.samples(), byBand ? 1 : info.bands()};
    long[] steps = {strides.line(), strides.sample(), strides.band()};
    return new ChunkedRaster(info, new ChunkedArray(chunk, steps, flat.bigEndian(), true, stream));
  }

  /** Damage anywhere shows only at the end, which a job on a part of the image may not reach. */
  private void check() throws IOException {
    if (!CHECKED.contains(opening)) {
      int last = (int) ((total - offset - 1) / chunkBytes);
      try (ChunkedArray.Chunks chunks = open()) {
        chunks.read(last, 0, last);
      }
    }
  }

  @Override
  public ChunkedArray.Chunks open() {
    return new Inflating();
  }

  private final class Inflating implements ChunkedArray.Chunks {
    private final byte[] chunk = new byte[chunkBytes];
    private InputStream in = InputStream.nullInputStream();
    private long position = Long.MAX_VALUE;

    @Override
    public byte[] read(int... place) throws IOException {
      long start = offset + (long) place[byBand ? 2 : 0] * chunkBytes;
      int length = (int) Math.min(chunkBytes, total - start);
      try {
        if (start < position) {
          in.close();
          in = new GZIPInputStream(file.open(), 1 << 16);
          position = 0;
        }
        in.skipNBytes(start - position);
        position = start + length;
        // Reading past the last chunk also has the stream check its sum.
        if (in.readNBytes(chunk, 0, length) < length || (position == total && in.read() >= 0)) {
          throw new EOFException(
              "it does not hold the " + total + " bytes that its header describes");
        }
        if (position == total) {
          CHECKED.add(opening);
        }
        return chunk;
      } catch (EOFException | ZipException e) {
        throw file.refuse("the compressed data is damaged or truncated, or the header is wrong", e);
      }
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
