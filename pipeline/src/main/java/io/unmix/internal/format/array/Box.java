package io.unmix.internal.format.array;

import io.unmix.internal.scene.Region;
import java.nio.ByteBuffer;

/**
 * The stored numbers of some lines, samples and bands of an image. Every array of three is in that
 * order.
 *
 * @param start the position of the first number in the bytes
 * @param first the indices of that number in the image
 * @param steps the bytes between neighbours
 * @param size the bytes of one number
 */
record Box(byte[] bytes, int start, int[] first, int[] counts, int[] steps, int size) {
  /** Line by line and band by band, so that each band's samples lie together. */
  static final int[] BY_LINE = {1, 2, 0};

  /** Numbers that are gathered together, whose neighbours stay in the first-level cache. */
  private static final int STRIP = 32;

  /**
   * Room without gaps.
   *
   * @param nesting the axes from the innermost out
   * @param spare is used if it is long enough
   */
  static Box dense(int[] first, int[] counts, int[] nesting, int size, byte[] spare) {
    int[] steps = new int[3];
    int length = size;
    for (int axis : nesting) {
      steps[axis] = length;
      length *= counts[axis];
    }
    return new Box(spare.length < length ? new byte[length] : spare, 0, first, counts, steps, size);
  }

  /** The bytes of a dense box. */
  ByteBuffer buffer() {
    return ByteBuffer.wrap(bytes, 0, counts[0] * counts[1] * counts[2] * size);
  }

  /** Whether it has all the lines and samples of a region. */
  boolean covers(Region region) {
    return region.line() >= first[0]
        && region.line() + region.lines() <= first[0] + counts[0]
        && region.sample() >= first[1]
        && region.sample() + region.samples() <= first[1] + counts[1];
  }

  /** The position in the bytes of the number at some indices of the image. */
  int position(int... indices) {
    int position = start;
    for (int axis = 0; axis < indices.length; axis++) {
      position += (indices[axis] - first[axis]) * steps[axis];
    }
    return position;
  }

  /** Copies the numbers that it has in common with a dense box of the given nesting. */
  void copyTo(Box target, int[] nesting) {
    int[] corner = new int[3];
    int[] common = new int[3];
    for (int a = 0; a < 3; a++) {
      corner[a] = Math.max(first[a], target.first[a]);
      common[a] = Math.min(first[a] + counts[a], target.first[a] + target.counts[a]) - corner[a];
    }
    int inner = nesting[0];
    int middle = nesting[1];
    int outer = nesting[2];
    int source = position(corner);
    int destination = target.position(corner);
    int strip = steps[inner] == size ? common[inner] : STRIP;
    for (int i = 0; i < common[outer]; i++) {
      for (int done = 0; done < common[inner]; done += strip) {
        int from = source + i * steps[outer] + done * steps[inner];
        int to = destination + i * target.steps[outer] + done * size;
        int count = Math.min(strip, common[inner] - done);
        for (int j = 0; j < common[middle]; j++) {
          gather(
              bytes,
              from + j * steps[middle],
              steps[inner],
              count,
              target.bytes,
              to + j * target.steps[middle]);
        }
      }
    }
  }

  /** Lays numbers that lie {@code step} bytes apart end to end. */
  private void gather(byte[] in, int from, int step, int count, byte[] out, int to) {
    if (step == size) {
      System.arraycopy(in, from, out, to, count * size);
    } else if (size == Short.BYTES) {
      for (int i = 0; i < count; i++) {
        out[to + 2 * i] = in[from + i * step];
        out[to + 2 * i + 1] = in[from + i * step + 1];
      }
    } else if (size == Integer.BYTES) {
      for (int i = 0; i < count; i++) {
        out[to + 4 * i] = in[from + i * step];
        out[to + 4 * i + 1] = in[from + i * step + 1];
        out[to + 4 * i + 2] = in[from + i * step + 2];
        out[to + 4 * i + 3] = in[from + i * step + 3];
      }
    } else {
      for (int i = 0; i < count; i++) {
        System.arraycopy(in, from + i * step, out, to + i * size, size);
      }
    }
  }
}
