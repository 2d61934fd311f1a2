package io.unmix.internal.recipe;

import io.unmix.diagnostics.Accuracy;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.HeldOutSpectra;
import io.unmix.internal.stage.abundance.Price;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.stage.abundance.TunedSolver;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.text.Words;
import java.util.List;
import java.util.Optional;

/** Runs the trial of {@link HeldOutSpectra} where a library's classes allow it. */
record ExpectedErrors(TunedSolver solver, Stages stages) {
  /**
   * What the final pass needs to give deviations: a model's own, or else from a pass that samples
   * the pixels. Empty if no deviations are asked for, or if they are drawn for each pixel.
   */
  double[] spreads(Optional<Price> stored, Pixels pixels) {
    if (solver.bootstraps()) {
      stages.note(
          "uncertainty-of-noise",
          "The uncertainty covers only the pixels' noise. On real ground, errors of the spectra are usually far larger. Several spectra for each class, or known fractions, cover those too.");
    }
    if (!solver.holdsOut()) {
      return new double[0];
    }
    if (!single().isEmpty()) {
      stages.notice(
          Notice.warning(
              "uncertainty-too-small",
              "The uncertainty is too small as far as the ground differs from the one spectrum of "
                  + Words.listed(single(), 10)
                  + ". Give each class several spectra."));
    }
    long seed = solver.settings().get(CommonOptions.SEED);
    return stored
        .map(Price::spreads)
        .filter(spreads -> spreads.length == solver.classes().size())
        .orElseGet(
            () ->
                stages.run(
                    "uncertainty",
                    "Unmixing held-out spectra",
                    () -> HeldOutSpectra.of(solver, Sample.draw(pixels, seed).rows()).spreads()));
  }

  /** From the sample that the final pass has kept, so that it takes no pass of its own. */
  Optional<Accuracy> accuracy(Tally tally) {
    // Spectra that were chosen are different materials, so none can stand in for another.
    if (!solver.classes().varied()
        || !AbundanceOptions.asksFractions(solver.settings())
        || solver.settings().has(LibraryOptions.LIBRARY)) {
      return Optional.empty();
    }
    if (!single().isEmpty()) {
      stages.note(
          "no-accuracy",
          "The accuracy is not estimated, since that takes two different spectra of each class, and the library has one of "
              + Words.listed(single(), 10)
              + ".");
      return Optional.empty();
    }
    return HeldOutSpectra.of(solver, tally.spectra()).accuracy();
  }

  private List<String> single() {
    return HeldOutSpectra.single(solver).stream().map(name -> "'" + name + "'").toList();
  }
}
