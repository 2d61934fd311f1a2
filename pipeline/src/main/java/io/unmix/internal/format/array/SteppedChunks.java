package io.unmix.internal.format.array;

import io.unmix.internal.storage.ChunkCache;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of one step of time, cut from chunks that hold several. A chunk that is asked for a
 * second time is cut into all its steps, which are cached. So a series decodes each chunk twice,
 * however many steps share it, and a lone step writes nothing that it does not need.
 *
 * @param stored the lines, samples and bands of the first step in the same chunks
 * @param size the bytes of one number
 * @param step the wanted one among the {@code steps} of a chunk
 * @param stride the values from one step to the next
 * @param series the same for all steps that share these chunks, within one command
 */
record SteppedChunks(ChunkedArray stored, int size, int step, int steps, long stride, String series)
    implements ChunkedArray.Source {
  /** The array of this step alone. */
  ChunkedArray array() {
    int[] chunk = stored.chunk();
    long[] byLine = {(long) chunk[1] * chunk[2], 1, chunk[1]};
    return new ChunkedArray(chunk, byLine, stored.bigEndian(), true, this);
  }

  @Override
  public ChunkedArray.Chunks open() {
    return new Reader();
  }

  private final class Reader implements ChunkedArray.Chunks {
    private final Box cut = Box.dense(new int[3], stored.chunk(), Box.BY_LINE, size, new byte[0]);
    private final ChunkCache cache = ChunkCache.open(ChunkCache.Kind.SERIES, series);
    private ChunkedArray.@Nullable Chunks whole;

    @Override
    public byte[] read(int... place) throws IOException {
      String chunk = Arrays.toString(place);
      long length = cut.bytes().length;
      ChunkCache.Content allSteps =
          sink -> {
            byte[] all = decode(place);
            IntStream.range(0, steps).forEach(each -> sink.accept(cut(all, each).buffer()));
          };
      boolean cached =
          !cache.isNew(chunk)
              && cache.keep(chunk, steps * length, true, allSteps)
              && cache.read(chunk, step * length, cut.buffer());
      return (cached ? cut : cut(decode(place), step)).bytes();
    }

    private byte[] decode(int[] place) throws IOException {
      whole = whole == null ? stored.source().open() : whole;
      return whole.read(place);
    }

    private Box cut(byte[] all, int wanted) {
      stored.box(all, wanted * stride, cut.first(), cut.counts(), size).copyTo(cut, Box.BY_LINE);
      return cut;
    }

    @Override
    public void close() throws IOException {
      try (cache) {
        if (whole != null) {
          whole.close();
        }
      }
    }
  }
}
