package io.unmix.internal.method.salmon;

import java.io.Serializable;
import java.util.Map;

/** Salmon's decision, small enough to send to every executor. */
public final class Selection implements Serializable {
  private static final long serialVersionUID = 1;

  private final Move stop;
  private final Map<Long, Integer> exceptions;
  private final boolean optimal;

  /** Takes every move before {@code stop}, and then gives a few pixels sizes of their own. */
  Selection(Move stop, Map<Long, Integer> exceptions, boolean optimal) {
    this.stop = stop;
    this.exceptions = exceptions;
    this.optimal = optimal;
  }

  /** Whether it is proven that no other choice of points on these fronts is better. */
  public boolean optimal() {
    return optimal;
  }

  /** The slope of the move at which the budget ran out. */
  public double price() {
    return stop.slopeBits() < 0
        ? 0
        : stop.slopeBits() == Long.MAX_VALUE
            ? Double.MAX_VALUE
            : Double.longBitsToDouble(stop.slopeBits());
  }

  /** This selection, with every further move that is steeper than some price. */
  public Selection paying(double highest) {
    return price() <= highest
        ? this
        : new Selection(new Move(Double.doubleToLongBits(highest), -1, 0, 0, 0), Map.of(), true);
  }

  /** The chosen size of each pixel of a block. */
  public int[] sizes(FrontBlock block) {
    int[] sizes = new int[block.pixels()];
    Hull hull = new Hull();
    for (int p = 0; p < sizes.length; p++) {
      sizes[p] = stop.sizeBefore(hull, block, p);
    }
    exceptions.forEach(
        (pixel, size) -> {
          long p = pixel - block.firstPixel();
          if (p >= 0 && p < sizes.length) {
            sizes[(int) p] = size;
          }
        });
    return sizes;
  }
}
