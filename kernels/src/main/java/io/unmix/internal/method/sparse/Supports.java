package io.unmix.internal.method.sparse;

import java.io.Serializable;
import java.util.BitSet;

/**
 * One set of atoms for each pixel of a block.
 *
 * @param width the bytes of a set, which has one bit per atom
 */
public record Supports(int width, byte[] bits) implements Serializable {
  /** A copy in which the pixels at some places have other sets. */
  public Supports replacing(int[] places, Supports others) {
    byte[] copy = bits.clone();
    for (int i = 0; i < places.length; i++) {
      System.arraycopy(others.bits, i * width, copy, places[i] * width, width);
    }
    return new Supports(width, copy);
  }

  /** A copy in which the pixels at some places have all of so many atoms. */
  public Supports completing(int[] places, int rank) {
    byte[] copy = bits.clone();
    for (int place : places) {
      for (int atom = 0; atom < rank; atom++) {
        Fronts.addAtom(copy, place * width, atom);
      }
    }
    return new Supports(width, copy);
  }

  /** The sum of the sets' sizes. */
  public int total() {
    return BitSet.valueOf(bits).cardinality();
  }

  /** Writes a pixel's atoms; returns their number. */
  public int atoms(int pixel, int[] atoms) {
    int count = 0;
    for (int i = 0; i < width; i++) {
      for (int rest = bits[pixel * width + i] & 0xff; rest != 0; rest &= rest - 1) {
        atoms[count++] = 8 * i + Integer.numberOfTrailingZeros(rest);
      }
    }
    return count;
  }

  /** A pixel's set among at most 16 atoms. */
  int packed(int pixel) {
    return (bits[pixel * width] & 0xff) | (width > 1 ? (bits[pixel * width + 1] & 0xff) << 8 : 0);
  }
}
