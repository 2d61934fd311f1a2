package io.unmix.internal.method.purepixel;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.sparse.Arborescent;
import io.unmix.internal.method.sparse.SizeRange;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Brassens (Nadisic's thesis, Algorithm 5.2), for more materials than bands and at most k of them
 * in a pixel. SNPA finds the exterior vertices. kSSNPA then adds the pixel worst explained by k
 * candidates until all are explained, which takes in the interior vertices and some mixtures. The
 * mixtures are those that k other candidates explain.
 *
 * <p>Pixels are compared at unit l1 norm. With a rank, the search stops at a few times that many
 * candidates and those best explained by the others are dropped.
 */
public final class Brassens {
  public static final int MOST_CANDIDATES = 100;
  private static final int CANDIDATES_PER_MATERIAL = 4;

  /** The relative residual that is rounding, in data of single and of double precision. */
  private static final double SINGLE_FLOOR = 2e-7;

  private static final double DOUBLE_FLOOR = 1e-10;

  private final Pixels pixels;
  private final int rank;
  private final int sparsity;
  private final double tolerance;
  private final boolean noisy;
  private final List<Pick> found = new ArrayList<>();

  /**
   * The endmembers that were kept of so many candidates.
   *
   * @param explained whether the candidates explain every pixel
   */
  public record Result(List<Pick> endmembers, int candidates, boolean explained) {}

  /**
   * Takes a sample of the pixels, which shows their precision.
   *
   * @param rank 0 if it is unknown
   * @param sparsity the most materials in a pixel, fewer than the bands
   * @param noise the relative residual up to which a pixel is explained
   */
  public Brassens(Pixels pixels, double[][] sample, int rank, int sparsity, double noise) {
    this.pixels = pixels;
    this.rank = rank;
    this.sparsity = sparsity;
    boolean single =
        Arrays.stream(sample)
            .flatMapToDouble(Arrays::stream)
            .allMatch(value -> value == (float) value);
    noisy = noise > 0;
    tolerance = Math.max(noise, single ? SINGLE_FLOOR : DOUBLE_FLOOR);
  }

  /** Nothing if the rank is unknown and {@link #MOST_CANDIDATES} do not explain every pixel. */
  public Optional<Result> extract() {
    int limit = rank > 0 ? CANDIDATES_PER_MATERIAL * rank : MOST_CANDIDATES;
    grow(0, rank > 0 ? rank : limit);
    int exterior = found.size();
    boolean explained = exterior == 0 || grow(sparsity, limit);
    if (!explained && rank == 0) {
      return Optional.empty();
    }
    int candidates = found.size();
    // Noise makes vertices of mixtures too, so only exact data can trust the exterior ones.
    prune(explained && !noisy ? exterior : 0);
    return Optional.of(new Result(found, candidates, explained));
  }

  /** Adds the worst explained pixel until none is left; returns whether that happened. */
  private boolean grow(int materials, int limit) {
    double allowed = tolerance;
    while (true) {
      Fit fit =
          Fit.of(Spectra.map(Pick.spectra(found), Brassens::normalized), materials, pixels.bands());
      Optional<Leaders.Leader> worst =
          Leaders.best(pixels.blocks(), block -> fit.beyond(allowed, block));
      if (worst.isEmpty() || found.size() >= limit) {
        return worst.isEmpty();
      }
      found.add(Pick.of(worst.get()));
    }
  }

  private void prune(int trusted) {
    while (found.size() > Math.max(1, trusted)) {
      double[] misfits =
          IntStream.range(trusted, found.size()).mapToDouble(this::misfitAmongOthers).toArray();
      int best = Spectra.argmin(misfits);
      if (misfits[best] > tolerance && (rank == 0 || found.size() <= rank)) {
        return;
      }
      found.remove(trusted + best);
    }
  }

  private double misfitAmongOthers(int candidate) {
    double[][] others = Spectra.without(Pick.spectra(found), candidate);
    return Fit.of(others, sparsity, pixels.bands())
        .residuals(new double[][] {Spectra.unit(found.get(candidate).spectrum())})[0];
  }

  private static double[] normalized(double[] spectrum) {
    return Spectra.scaled(spectrum, 1 / Arrays.stream(spectrum).map(Math::abs).sum());
  }

  /** The projection on the hull of some vertices, or on their cones of so many materials. */
  private record Fit(Dictionary dictionary, int materials) implements Serializable {
    static Fit of(double[][] vertices, int materials, int bands) {
      return new Fit(
          materials == 0 ? Snpa.hull(vertices, bands) : Dictionary.of(vertices), materials);
    }

    /** The residuals of the normalized pixels; NaN for those within a relative tolerance. */
    double[] beyond(double tolerance, PixelBlock block) {
      double[][] rows =
          IntStream.range(0, block.pixels())
              .mapToObj(p -> normalized(block.spectrum(p)))
              .toArray(double[][]::new);
      double[] residuals = residuals(rows);
      Arrays.setAll(
          residuals,
          p -> residuals[p] > tolerance * Spectra.norm(rows[p]) ? residuals[p] : Double.NaN);
      return residuals;
    }

    /** From the bands: the solvers' own errors cannot tell a near miss from zero. */
    double[] residuals(double[][] rows) {
      Correlations block = dictionary.correlate(PixelBlock.of(0, rows));
      Abundances fitted =
          materials == 0
              ? ActiveSet.solve(dictionary, block)
              : Arborescent.solver(
                      Vectorization.chosen().lanes(),
                      dictionary,
                      new SizeRange(materials, materials),
                      Arborescent.DEFAULT_NODE_LIMIT)
                  .solve(block)
                  .abundances(dictionary, block, pixel -> materials);
      return IntStream.range(0, rows.length)
          .mapToDouble(
              p -> {
                double[] weights = fitted.pixel(p);
                Arrays.setAll(weights, j -> weights[j] * dictionary.norms()[j]);
                return Spectra.distance(Spectra.combine(dictionary.atoms(), weights), rows[p]);
              })
          .toArray();
    }
  }
}
