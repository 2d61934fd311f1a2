package io.unmix.internal.recipe;

import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.Classes;
import io.unmix.internal.abundance.Estimation;
import io.unmix.internal.abundance.Misfit;
import io.unmix.internal.abundance.SolvedBlock;
import io.unmix.internal.abundance.Solver;
import io.unmix.internal.abundance.Totals;
import io.unmix.internal.abundance.TunedSolver;
import io.unmix.internal.evidence.Evidence;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.ArrayPixels;
import io.unmix.internal.passes.Engine;
import io.unmix.internal.passes.Pixels;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Survey;
import io.unmix.internal.selection.Salmon;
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
  static Evidence.TradeOff of(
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
    return new Evidence.TradeOff(
        Arrays.copyOf(materials, kept), Arrays.copyOf(errors, kept), sampledPixels);
  }

  /** For a run without a budget: the curve of a sample of its pixels, unless that is empty. */
  static Optional<Evidence.TradeOff> estimate(
      double[][] sample, double[][] endmembers, boolean sumToOne) {
    if (sample.length == 0) {
      return Optional.empty();
    }
    Settings settings =
        Settings.NONE
            .with(
                AbundanceOptions.SOLVER,
                endmembers.length <= MOST_FOR_EXACT ? Solver.ARBORESCENT : Solver.NNOMP)
            .with(AbundanceOptions.SUM_TO_ONE, sumToOne)
            .with(AbundanceOptions.AVG_MATERIALS, (double) endmembers.length);
    Pixels pixels = ArrayPixels.of(sample);
    Stages silent = new Stages(Progress.SILENT);
    TunedSolver solver =
        Estimation.choose(
            new Survey(pixels, sample, Engine.here()),
            endmembers,
            Classes.none(endmembers.length),
            new AbundanceOptions(settings),
            silent);
    Estimation estimation =
        Estimation.plan(
            pixels, Estimation.correlate(pixels, endmembers, SolvedBlock.NOTHING), solver, silent);
    double energy = Spectra.energy(sample);
    return Optional.of(
        of(estimation.curve(), Totals.of(sample.length, energy, Misfit.NONE), sample.length));
  }
}
