package io.unmix.internal.method.sparse;

import io.unmix.internal.math.linalg.PackedRows;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The Pareto fronts of a block of pixels: for each size, the least error with at most that many
 * materials and the support that attains it. Coefficients are not kept, since they follow from the
 * support. An error that is lower than the one before it belongs to a support of exactly that size.
 */
public final class Fronts implements Serializable {
  private static final long serialVersionUID = 1;

  /** A larger support must win by this share of the pixel's energy, or the gain is rounding. */
  static final double TIE = 1e-14;

  private final int supportBytes;

  /** By size, then pixel. Sizes are added as pixels need them; the last stands for all beyond. */
  private transient double[][] errors;

  /** By size, then {@link #supportBytes} per pixel: one bit per atom. */
  private byte[][] supports;

  private int unproven;

  Fronts(int rank, int pixels) {
    supportBytes = supportBytes(rank);
    errors = new double[][] {new double[pixels]};
    supports = new byte[][] {new byte[0]};
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeObject(PackedRows.of(errors));
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    errors = ((PackedRows) in.readObject()).rows();
  }

  static int supportBytes(int rank) {
    return (rank + 7) / 8;
  }

  static void addAtom(byte[] supports, int offset, int atom) {
    supports[offset + (atom >> 3)] |= (byte) (1 << (atom & 7));
  }

  /** The largest size at which any pixel still improves. */
  public int depth() {
    return errors.length - 1;
  }

  /**
   * The squared residual norms by size, then pixel, not to be changed. They never rise with the
   * size. Infinity means that the constraints allow no solution so small.
   */
  public double[][] errors() {
    return errors;
  }

  /** The number of valid pixels whose front is not proven optimal. */
  public int unproven() {
    return unproven;
  }

  void countUnproven() {
    unproven++;
  }

  /** Sets the error of the empty support. It must precede the pixel's other points. */
  void start(int pixel, double error) {
    for (double[] level : errors) {
      level[pixel] = error;
    }
  }

  /** Adds a point that improves on all of the pixel's smaller ones. Sizes must come in order. */
  void add(int pixel, int size, double error, byte[] support, int offset) {
    deepen(size);
    for (int k = size; k < errors.length; k++) {
      errors[k][pixel] = error;
    }
    for (int i = 0; i < supportBytes; i++) {
      supports[size][pixel * supportBytes + i] = support[offset + i];
    }
  }

  private void deepen(int size) {
    while (depth() < size) {
      int added = errors.length;
      errors = Arrays.copyOf(errors, added + 1);
      errors[added] = errors[added - 1].clone();
      supports = Arrays.copyOf(supports, added + 1);
      supports[added] = new byte[errors[0].length * supportBytes];
    }
  }

  /**
   * Sets one size of some consecutive pixels. All sizes must come, in order.
   *
   * @param ids where each one's support is among those that are recorded. It counts only where the
   *     error falls
   */
  void setLevel(int size, int first, int count, double[] levelErrors, int[] ids, byte[] recorded) {
    if (size > depth()
        && Arrays.equals(levelErrors, 0, count, errors[depth()], first, first + count)) {
      return;
    }
    deepen(size);
    System.arraycopy(levelErrors, 0, errors[size], first, count);
    byte[] level = supports[size];
    for (int i = 0; i < supportBytes && size > 0; i++) {
      for (int p = 0; p < count; p++) {
        level[(first + p) * supportBytes + i] = recorded[ids[p] * supportBytes + i];
      }
    }
  }

  /** Writes the atoms of the best solution with at most {@code size}; returns their number. */
  public int support(int pixel, int size, int[] atoms) {
    int level = level(pixel, size);
    return level == 0 ? 0 : new Supports(supportBytes, supports[level]).atoms(pixel, atoms);
  }

  private int level(int pixel, int size) {
    int level = Math.min(size, depth());
    while (level > 0 && errors[level][pixel] == errors[level - 1][pixel]) {
      level--;
    }
    return level;
  }

  /** The supports of one point per pixel, given its size. */
  public Supports supports(IntUnaryOperator sizes) {
    byte[] bits = new byte[errors[0].length * supportBytes];
    for (int p = 0; p < errors[0].length; p++) {
      int level = level(p, sizes.applyAsInt(p));
      for (int at = p * supportBytes; level > 0 && at < (p + 1) * supportBytes; at++) {
        bits[at] = supports[level][at];
      }
    }
    return new Supports(supportBytes, bits);
  }

  /** The fronts of the pixels at some places, with the count of unproven ones of all. */
  public Fronts at(int[] places) {
    Fronts some = new Fronts(8 * supportBytes, 0);
    some.unproven = unproven;
    some.errors = Spectra.columns(errors, places);
    some.supports = new byte[errors.length][places.length * supportBytes];
    for (int level = 1; level < errors.length; level++) {
      for (int i = 0; i < places.length; i++) {
        System.arraycopy(
            supports[level],
            places[i] * supportBytes,
            some.supports[level],
            i * supportBytes,
            supportBytes);
      }
    }
    return some;
  }

  /** Recovers the abundances of one point per pixel, given its size. */
  public Abundances abundances(Dictionary dictionary, Correlations block, IntUnaryOperator sizes) {
    return new Recovery(dictionary).apply(block, supports(sizes));
  }
}
