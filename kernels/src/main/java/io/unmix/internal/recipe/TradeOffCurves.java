package io.unmix.internal.recipe;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.salmon.FrontBlock;
import io.unmix.internal.method.salmon.FrontSource;
import io.unmix.internal.method.salmon.Salmon;
import io.unmix.internal.method.sparse.Arborescent;
import io.unmix.internal.method.sparse.FrontSolver;
import io.unmix.internal.method.sparse.Nnomp;
import io.unmix.internal.method.sparse.SizeRange;
import io.unmix.internal.stage.abundance.Misfit;
import io.unmix.internal.stage.abundance.Totals;
import io.unmix.internal.stage.outcome.StageReports;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Curves of error against materials per pixel, for the summary. */
final class TradeOffCurves {
  private static final int POINTS = 80;
  private static final int MOST_FOR_EXACT = 12;

  private TradeOffCurves() {}

  /** The curve that a budget was met on. */
  static StageReports.TradeOff of(
      List<Salmon.Point> curve, Totals totals, @Nullable Integer sampledPixels) {
    float[] materials = new float[curve.size()];
    float[] errors = new float[curve.size()];
    long last = curve.get(curve.size() - 1).nonzeros();
    long due = 0;
    int kept = 0;
    for (Salmon.Point point : curve) {
      if (point.nonzeros() >= due || point.nonzeros() == last) {
        materials[kept] = (float) point.nonzeros() / (float) totals.validPixels();
        errors[kept++] = (float) totals.percent(point.error());
        due = point.nonzeros() + Math.max(1, last / POINTS);
      }
    }
    return new StageReports.TradeOff(
        Arrays.copyOf(materials, kept), Arrays.copyOf(errors, kept), sampledPixels);
  }

  /**
   * The curve of a sample of the pixels, unless that is empty. It is too small to repay compiling
   * the vector loops.
   */
  static Optional<StageReports.TradeOff> estimate(
      double[][] sample, double[][] endmembers, boolean sumToOne) {
    if (sample.length == 0) {
      return Optional.empty();
    }
    Dictionary dictionary = Dictionary.of(endmembers, sumToOne);
    SizeRange sizes = new SizeRange(1, dictionary.rank()).within(dictionary);
    FrontSolver solver =
        endmembers.length <= MOST_FOR_EXACT
            ? Arborescent.solver(
                Vectorization.plain(), dictionary, sizes, Arborescent.DEFAULT_NODE_LIMIT)
            : new Nnomp(dictionary, sizes);
    FrontBlock fronts = new FrontBlock(0, solver.solve(dictionary.correlate(sample)).errors());
    Salmon salmon =
        new Salmon(
            new FrontSource() {
              @Override
              public <T extends Serializable> T scan(Scan<T> scan) {
                return scan.fold(List.of(fronts).iterator());
              }
            });
    return Optional.of(
        of(
            salmon.curve(),
            Totals.of(sample.length, Spectra.energy(sample), Misfit.NONE),
            sample.length));
  }
}
