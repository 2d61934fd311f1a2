package io.unmix.internal.nnls;

import java.io.Serializable;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The products of all pairs of atoms. That of 4,096 atoms takes 128 MiB, so a large one is neither
 * sent to tasks nor held by each: its rows are computed when they are first needed, shared within a
 * JVM, and dropped when the heap is short.
 */
public final class Gram implements Serializable {
  private static final long serialVersionUID = 1;

  /** Up to this rank, the matrix is computed at once and kept. */
  private static final int SMALL = 1024;

  /** The rows that are computed together. */
  private static final int TILE = 16;

  private static final Map<String, WeakReference<Tiles>> SHARED = new HashMap<>();

  /** Computes some rows, always with the same bits. */
  public interface Rows extends Serializable {
    /** New arrays, from one row up to another. */
    double[][] compute(int first, int end);
  }

  private record Tiles(AtomicReferenceArray<SoftReference<double[][]>> all) {}

  private final int rank;
  private final double @Nullable [][] whole;
  private final Rows rows;
  private final String name;
  private transient @Nullable Tiles tiles;

  /** Holds a matrix. */
  public Gram(double[][] whole) {
    this.whole = whole;
    rank = whole.length;
    rows =
        (first, end) ->
            Arrays.stream(whole, first, end).map(double[]::clone).toArray(double[][]::new);
    name = "";
  }

  private Gram(int rank, Rows rows, String name) {
    this.rank = rank;
    this.rows = rows;
    this.name = name;
    whole = null;
  }

  static Gram of(int rank, Rows rows) {
    return rank <= SMALL
        ? new Gram(rows.compute(0, rank))
        : new Gram(rank, rows, UUID.randomUUID().toString());
  }

  /**
   * A matrix of the same size whose rows follow from this one's.
   *
   * @param change tells it from others that follow from this one
   */
  public Gram derived(Object change, Rows others) {
    return whole != null
        ? new Gram(others.compute(0, rank))
        : new Gram(rank, others, name + change);
  }

  /** Copies of some rows, which the caller may change. */
  public double[][] copy(int first, int end) {
    return rows.compute(first, end);
  }

  /** One row, which must not be changed. */
  public double[] row(int atom) {
    return whole != null ? whole[atom] : tile(atom / TILE)[atom % TILE];
  }

  double[][] whole() {
    if (whole != null) {
      return whole;
    }
    double[][] all = new double[rank][];
    Arrays.setAll(all, this::row);
    return all;
  }

  private double[][] tile(int number) {
    Tiles own = tiles;
    if (own == null) {
      own = shared();
      tiles = own;
    }
    SoftReference<double[][]> kept = own.all.get(number);
    double[][] tile = kept == null ? null : kept.get();
    if (tile == null) {
      tile = rows.compute(number * TILE, Math.min(rank, (number + 1) * TILE));
      own.all.set(number, new SoftReference<>(tile));
    }
    return tile;
  }

  private Tiles shared() {
    synchronized (SHARED) {
      SHARED.values().removeIf(unused -> unused.get() == null);
      WeakReference<Tiles> known = SHARED.get(name);
      Tiles found = known == null ? null : known.get();
      if (found == null) {
        found = new Tiles(new AtomicReferenceArray<>((rank - 1) / TILE + 1));
        SHARED.put(name, new WeakReference<>(found));
      }
      return found;
    }
  }
}
