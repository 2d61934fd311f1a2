package io.unmix.internal.method.salmon;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;

/** The pass that gathers the moves of a window, packed four longs to a move. */
record MoveScan(Window window) implements FrontSource.Scan<long[]> {
  @Override
  public long[] fold(Iterator<FrontBlock> blocks) {
    List<long[]> parts = new ArrayList<>();
    blocks.forEachRemaining(block -> parts.add(gather(block)));
    return parts.stream().flatMapToLong(Arrays::stream).toArray();
  }

  private long[] gather(FrontBlock block) {
    Hull hull = new Hull();
    long[] packed = new long[64];
    int used = 0;
    for (int p = 0; p < block.pixels(); p++) {
      long pixel = block.firstPixel() + p;
      hull.start(block, p);
      while (hull.advance()) {
        if (window.key(hull, pixel) >= 0) {
          packed = used < packed.length ? packed : Arrays.copyOf(packed, 2 * used);
          packed[used++] = hull.slopeBits;
          packed[used++] = pixel;
          packed[used++] = (long) hull.size << 32 | hull.from;
          packed[used++] = Double.doubleToRawLongBits(hull.gain());
        }
      }
    }
    return Arrays.copyOf(packed, used);
  }

  @Override
  public long[] merge(long[] earlier, long[] later) {
    long[] both = Arrays.copyOf(earlier, earlier.length + later.length);
    System.arraycopy(later, 0, both, earlier.length, later.length);
    return both;
  }

  /** The window's moves in the greedy order. */
  List<Move> sorted(FrontSource source) {
    long[] packed = source.scan(this);
    List<Move> moves = new ArrayList<>();
    for (int i = 0; i < packed.length; i += 4) {
      int size = (int) (packed[i + 2] >> 32);
      int added = size - (int) packed[i + 2];
      double gain = Double.longBitsToDouble(packed[i + 3]);
      moves.add(new Move(packed[i], packed[i + 1], size, added, gain));
    }
    Collections.sort(moves);
    return moves;
  }
}
