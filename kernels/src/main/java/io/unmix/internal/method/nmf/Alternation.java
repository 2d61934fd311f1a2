package io.unmix.internal.method.nmf;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;

/** The iterations of a method over some blocks, at one pass each. */
public final class Alternation {
  /** A cost below this share of the data's own is rounding error. */
  private static final double EXACT = 1e-15;

  private static final long PROGRESS_NANOS = 3_000_000_000L;

  private final Method method;
  private final Blocks<PixelBlock> blocks;
  private final AbundanceStore store;
  private final DoubleStream.Builder costs = DoubleStream.builder();
  private Factor factor;
  private Sums sums;

  /** Fits the first abundances to feasible spectra. */
  public Alternation(Method method, Blocks<PixelBlock> blocks, AbundanceStore store, Factor start) {
    this.method = method;
    this.blocks = blocks;
    this.store = store;
    factor = start;
    sums = pass(Map.of());
    costs.add(cost());
  }

  public Factor factor() {
    return factor;
  }

  Sums sums() {
    return sums;
  }

  /** By material, the sum of its abundances. */
  public double[] totals() {
    return sums.totals;
  }

  /** By a partition's first pixel, the key of its abundances on the store. */
  public Map<Long, String> keys() {
    return sums.keys;
  }

  double cost() {
    return Math.max(0, method.cost(factor, sums));
  }

  /** The cost at the start and after each iteration. It ends the alternation. */
  public double[] costs() {
    return costs.build().toArray();
  }

  /** Improves the spectra and then the abundances. */
  void iterate() {
    factor = method.improve(factor, sums);
    sums = pass(sums.keys);
    costs.add(cost());
  }

  /**
   * Iterates up to a limit, and every few seconds tells how often it has. Returns whether the
   * tolerance ended it.
   */
  public boolean run(int limit, double tolerance, IntConsumer progress) {
    long reported = System.nanoTime();
    for (int done = 1; done <= limit; done++) {
      double before = cost();
      iterate();
      if (tolerance > 0 && Math.abs(before - cost()) <= tolerance * before + EXACT * sums.scale) {
        return true;
      }
      if (System.nanoTime() - reported > PROGRESS_NANOS) {
        reported = System.nanoTime();
        progress.accept(done);
      }
    }
    return false;
  }

  private Sums pass(Map<Long, String> keys) {
    Sums result = blocks.aggregate(new Pass(method, factor, store, keys), Sums::merge);
    store.keepOnly(Set.copyOf(result.keys.values()));
    return result;
  }

  private record Pass(Method method, Factor factor, AbundanceStore store, Map<Long, String> keys)
      implements Blocks.Fold<PixelBlock, Sums> {
    @Override
    public Sums apply(Iterator<PixelBlock> partition) {
      Sums sums = new Sums(factor.rank(), factor.bands());
      List<double[][]> stored = List.of();
      List<double[][]> improved = new ArrayList<>();
      long first = -1;
      while (partition.hasNext()) {
        PixelBlock block = partition.next();
        if (first < 0) {
          first = block.firstPixel();
          stored = keys.isEmpty() ? stored : store.get(Objects.requireNonNull(keys.get(first)));
        }
        double[][] abundances =
            keys.isEmpty() ? method.start(factor.spectra(), block) : stored.get(improved.size());
        method.improve(factor, block, abundances, sums);
        Arrays.setAll(sums.totals, j -> sums.totals[j] + Spectra.total(abundances[j]));
        improved.add(abundances);
      }
      sums.keys.put(first, store.put(improved));
      return sums;
    }
  }
}
