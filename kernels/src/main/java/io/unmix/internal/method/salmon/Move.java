package io.unmix.internal.method.salmon;

import java.io.Serializable;

/**
 * One step of one pixel's hull. The natural order is the greedy order.
 *
 * @param size the pixel's number of nonzeros after the step
 * @param added how many nonzeros the step adds
 * @param gain how much squared error it removes
 */
record Move(long slopeBits, long pixel, int size, int added, double gain)
    implements Comparable<Move>, Serializable {

  /** Stands before every move. */
  static final Move FIRST = new Move(Long.MAX_VALUE, -1, 0, 0, 0);

  /** Stands after every move. */
  static final Move LAST = new Move(-1, -1, 0, 0, 0);

  /** Whether the hull's last step comes before this move. */
  boolean follows(Hull hull, long hullPixel) {
    if (hull.slopeBits != slopeBits) {
      return hull.slopeBits > slopeBits;
    }
    return hullPixel != pixel ? hullPixel < pixel : hull.size < size;
  }

  /** The size that a pixel has reached when the selection arrives at this move. */
  int sizeBefore(Hull hull, FrontBlock block, int pixelInBlock) {
    hull.start(block, pixelInBlock);
    int reached = hull.size;
    while (hull.advance() && follows(hull, block.firstPixel() + pixelInBlock)) {
      reached = hull.size;
    }
    return reached;
  }

  @Override
  public int compareTo(Move other) {
    if (slopeBits != other.slopeBits) {
      return Long.compare(other.slopeBits, slopeBits);
    }
    return pixel != other.pixel
        ? Long.compare(pixel, other.pixel)
        : Integer.compare(size, other.size);
  }
}
