package io.unmix.internal.stage.extraction;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.math.pixels.PixelBlock;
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
final class Brassens {
  private static final int DEFAULT_PIXEL_MATERIALS = 2;
  private static final int MOST_CANDIDATES = 100;
  private static final int CANDIDATES_PER_MATERIAL = 4;

  /** The relative residual that is rounding, in data of single and of double precision. */
  private static final double SINGLE_FLOOR = 2e-7;

  private static final double DOUBLE_FLOOR = 1e-10;

  private final ExtractorInput input;
  private final int sparsity;
  private final double tolerance;
  private final boolean noisy;
  private final List<Pick> found = new ArrayList<>();

  private Brassens(ExtractorInput input) {
    this.input = input;
    sparsity =
        input.settings().find(ExtractionOptions.PIXEL_MATERIALS).orElse(DEFAULT_PIXEL_MATERIALS);
    double noise = input.settings().find(ExtractionOptions.NOISE_LEVEL).orElse(0.0) / 100;
    boolean single =
        Arrays.stream(input.sample().rows())
            .flatMapToDouble(Arrays::stream)
            .allMatch(value -> value == (float) value);
    noisy = noise > 0;
    tolerance = Math.max(noise, single ? SINGLE_FLOOR : DOUBLE_FLOOR);
  }

  static List<Pick> extract(ExtractorInput input) {
    return new Brassens(input).extract();
  }

  private List<Pick> extract() {
    int bands = input.pixels().bands();
    if (sparsity >= bands) {
      throw input.refusal(
          "%s must be below the number of bands, %d, got %d",
          ExtractionOptions.PIXEL_MATERIALS, bands, sparsity);
    }
    int limit = input.rank() > 0 ? CANDIDATES_PER_MATERIAL * input.rank() : MOST_CANDIDATES;
    grow(0, input.rank() > 0 ? input.rank() : limit);
    int exterior = found.size();
    boolean explained = exterior == 0 || grow(sparsity, limit);
    if (!explained && input.rank() == 0) {
      throw input.refusal(
          "%d candidates do not explain every pixel. Allow for noise with %s, raise %s, or give %s",
          MOST_CANDIDATES,
          ExtractionOptions.NOISE_LEVEL,
          ExtractionOptions.PIXEL_MATERIALS,
          ExtractionOptions.RANK);
    }
    int candidates = found.size();
    // Noise makes vertices of mixtures too, so only exact data can trust the exterior ones.
    prune(explained && !noisy ? exterior : 0);
    input
        .stages()
        .notice(
            Notice.note(
                "candidates-kept",
                "Brassens kept "
                    + found.size()
                    + " of "
                    + candidates
                    + " candidates"
                    + (explained
                        ? "."
                        : input
                            .settings()
                            .message(
                                ", which leave some pixels beyond %s.",
                                ExtractionOptions.NOISE_LEVEL))));
    return found;
  }

  /** Adds the worst explained pixel until none is left; returns whether that happened. */
  private boolean grow(int materials, int limit) {
    double allowed = tolerance;
    while (true) {
      Fit fit =
          Fit.of(
              found.stream().map(Pick::spectrum).map(Brassens::normalized).toList(),
              materials,
              input.pixels().bands());
      Optional<Leaders.Leader> worst =
          Leaders.best(input.blocks(), block -> fit.beyond(allowed, block));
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
      int best = Spectra.argmax(Spectra.scaled(misfits, -1));
      if (misfits[best] > tolerance && (input.rank() == 0 || found.size() <= input.rank())) {
        return;
      }
      found.remove(trusted + best);
    }
  }

  private double misfitAmongOthers(int candidate) {
    List<double[]> others =
        IntStream.range(0, found.size())
            .filter(i -> i != candidate)
            .mapToObj(found::get)
            .map(Pick::spectrum)
            .toList();
    return Fit.of(others, sparsity, input.pixels().bands())
        .residuals(new double[][] {Spectra.unit(found.get(candidate).spectrum())})[0];
  }

  private static double[] normalized(double[] spectrum) {
    return Spectra.scaled(spectrum, 1 / Arrays.stream(spectrum).map(Math::abs).sum());
  }

  /** The projection on the hull of some vertices, or on their cones of so many materials. */
  private record Fit(Dictionary dictionary, int materials) implements Serializable {
    static Fit of(List<double[]> vertices, int materials, int bands) {
      return new Fit(
          materials == 0
              ? Snpa.hull(vertices, bands)
              : Dictionary.of(vertices.toArray(double[][]::new)),
          materials);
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
      Correlations block = PixelBlock.of(0, rows).correlate(dictionary);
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
