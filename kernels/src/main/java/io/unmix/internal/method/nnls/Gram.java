package io.unmix.internal.method.nnls;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The products of all pairs of atoms. That of 4,096 atoms takes 128 MiB, so a large one is neither
 * sent to tasks nor held by each. Its rows are computed when they are needed, and the latest of all
 * such matrices share a third of the JVM's heap.
 */
public final class Gram implements Serializable {
  private static final long serialVersionUID = 1;

  /** Up to this rank, the matrix is computed at once and kept. */
  static final int SMALL = 1024;

  /** By name, the rows that all copies of a matrix share. Its lock also guards the next two. */
  private static final Map<String, WeakReference<Rows>> SHARED = new HashMap<>();

  private static final Queue<Kept> KEPT = new ArrayDeque<>();
  private static long room = Runtime.getRuntime().maxMemory() / 3 / Double.BYTES;

  /** Computes a row, always with the same bits. */
  public interface Source extends Serializable {
    /** A new array. */
    double[] row(int atom);
  }

  private record Rows(AtomicReferenceArray<double @Nullable []> all) {}

  private record Kept(WeakReference<Rows> rows, int atom, int length) {}

  private final int rank;
  private final double @Nullable [][] whole;
  private final Source source;
  private final String name;
  private transient @Nullable Rows rows;

  /** Holds a matrix. */
  public Gram(double[][] whole) {
    this.whole = whole;
    rank = whole.length;
    source = atom -> whole[atom].clone();
    name = "";
  }

  private Gram(int rank, Source source, String name) {
    this.rank = rank;
    this.source = source;
    this.name = name;
    whole = null;
  }

  /** That of some spectra, one per row. */
  public static Gram of(double[][] atoms) {
    int rank = atoms.length;
    if (rank <= SMALL) {
      return new Gram(rank > 64 ? Products.pairwise(atoms, atoms) : Spectra.gram(atoms));
    }
    double[][] planes = Spectra.transpose(atoms);
    return new Gram(
        rank,
        atom -> {
          double[] row = new double[rank];
          Planes.addCombination(atoms[atom], planes, planes.length, row);
          return row;
        },
        UUID.randomUUID().toString());
  }

  /**
   * A matrix of the same size whose rows follow from this one's.
   *
   * @param change tells it from others that follow from this one
   */
  public Gram derived(Object change, Source others) {
    return whole != null
        ? new Gram(IntStream.range(0, rank).mapToObj(others::row).toArray(double[][]::new))
        : new Gram(rank, others, name + change);
  }

  /** Each atom's product with itself. */
  public double[] diagonal() {
    return IntStream.range(0, rank).mapToDouble(j -> row(j)[j]).toArray();
  }

  /** A row that the caller may change. */
  public double[] copy(int atom) {
    return source.row(atom);
  }

  /** A row that must not be changed. */
  public double[] row(int atom) {
    if (whole != null) {
      return whole[atom];
    }
    Rows own = rows;
    if (own == null) {
      own = shared();
      rows = own;
    }
    double[] row = own.all.get(atom);
    return row != null ? row : keep(own, atom, source.row(atom));
  }

  double[][] whole() {
    return whole != null
        ? whole
        : IntStream.range(0, rank).mapToObj(this::row).toArray(double[][]::new);
  }

  private static double[] keep(Rows own, int atom, double[] row) {
    synchronized (SHARED) {
      if (own.all.compareAndSet(atom, null, row)) {
        KEPT.add(new Kept(new WeakReference<>(own), atom, row.length));
        room -= row.length;
      }
      while (room < 0) {
        Kept oldest = KEPT.remove();
        room += oldest.length;
        Optional.ofNullable(oldest.rows.get()).ifPresent(held -> held.all.set(oldest.atom, null));
      }
    }
    return row;
  }

  private Rows shared() {
    synchronized (SHARED) {
      SHARED.values().removeIf(unused -> unused.get() == null);
      WeakReference<Rows> known = SHARED.get(name);
      Rows found = known == null ? null : known.get();
      if (found == null) {
        found = new Rows(new AtomicReferenceArray<>(rank));
        SHARED.put(name, new WeakReference<>(found));
      }
      return found;
    }
  }
}
