package io.unmix.internal.model;

import io.unmix.internal.method.learning.Learner;
import io.unmix.internal.method.learning.Regression;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.LearnedSolver;
import java.io.Serializable;

/**
 * What a model has learned from known fractions.
 *
 * @param choice unless the map is learned alone, it starts from the cover of the model's endmembers
 * @param plots those that it was trained on
 */
public record Learned(Regression regression, Learner.Choice choice, int plots)
    implements Serializable {
  /** The same with its axes on other bands. */
  public Learned on(double[][] axes) {
    return new Learned(regression.on(axes), choice, plots);
  }

  /** The solver of a model that has learned this. */
  public LearnedSolver solver(Model model) {
    Endmembers endmembers = model.endmembers();
    return new LearnedSolver(
        regression,
        Dictionary.of(endmembers.mapped().spectra()),
        choice == Learner.Choice.LEARNED
            ? null
            : LearnedSolver.cover(endmembers.spectra(), endmembers.summed(), model.bands()),
        model.options().get(AbundanceOptions.UNCERTAINTY));
  }
}
