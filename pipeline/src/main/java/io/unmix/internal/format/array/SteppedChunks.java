package io.unmix.internal.format.array;

import io.unmix.internal.storage.Spill;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of one step of time, cut from chunks that hold several. A chunk that is asked for a
 * second time is cut into all its steps, which are kept in a {@link Spill}. So a series decodes
 * each chunk twice, however many steps share it, and a lone step writes nothing that it does not
 * need.
 *
 * @param stored the image of the first step in the same chunks
 * @param step the wanted one among the {@code steps} of a chunk
 * @param stride the values from one step to the next
 * @param series the same for all steps that share these chunks, within one command
 */
record SteppedChunks(ChunkedRaster stored, int step, int steps, long stride, String series)
    implements ChunkedRaster.Source {
  @Override
  public ChunkedRaster.Chunks open() {
    return new Reader();
  }

  private final class Reader implements ChunkedRaster.Chunks {
    private final int[] chunk = stored.chunk();
    private final int size = stored.info().type().bytes();
    private final byte[] cut = new byte[chunk[0] * chunk[1] * chunk[2] * size];
    private final @Nullable Spill spill = Spill.openLasting(series).orElse(null);
    private ChunkedRaster.@Nullable Chunks whole;

    @Override
    public byte[] read(int row, int column, int layer) throws IOException {
      long columns = (stored.info().samples() - 1) / chunk[1] + 1;
      long number = (row * columns + column) * stored.info().bands() + layer;
      Spill.State state =
          spill == null || spill.isNew(number) ? Spill.State.NO_ROOM : spill.claim(number, true);
      if (spill != null && state == Spill.State.STORED) {
        try {
          spill.read(number, (long) step * cut.length, ByteBuffer.wrap(cut));
          return cut;
        } catch (ClosedChannelException e) {
          // Killing a task closes the channel for all.
          return cut(decode(row, column, layer), step);
        }
      }
      if (spill == null || state != Spill.State.YOURS) {
        return cut(decode(row, column, layer), step);
      }
      boolean exhausted = false;
      try {
        byte[] all = decode(row, column, layer);
        exhausted = !store(all, number, spill);
        return cut(all, step);
      } finally {
        spill.abandon(number, exhausted);
      }
    }

    private byte[] decode(int row, int column, int layer) throws IOException {
      whole = whole == null ? stored.source().open() : whole;
      return whole.read(row, column, layer);
    }

    private boolean store(byte[] all, long number, Spill target) {
      try {
        long start = target.reserve((long) steps * cut.length);
        for (int each = 0; each < steps; each++) {
          target.write(start + (long) each * cut.length, ByteBuffer.wrap(cut(all, each)));
        }
        target.store(number, start);
        return true;
      } catch (IOException e) {
        return false;
      }
    }

    private byte[] cut(byte[] all, int wanted) {
      Strides strides = stored.strides();
      for (int run = 0; run < chunk[0] * chunk[2]; run++) {
        long from =
            wanted * stride + run % chunk[0] * strides.line() + run / chunk[0] * strides.band();
        // The last slab of an array without chunks is short.
        long present =
            (all.length / size - from + strides.sample() - 1) / Math.max(1, strides.sample());
        if (present > 0) {
          Runs.gather(
              all,
              (int) from * size,
              (int) strides.sample() * size,
              size,
              (int) Math.min(present, chunk[1]),
              cut,
              run * chunk[1] * size);
        }
      }
      return cut;
    }

    @Override
    public void close() throws IOException {
      try (spill) {
        if (whole != null) {
          whole.close();
        }
      }
    }
  }
}
