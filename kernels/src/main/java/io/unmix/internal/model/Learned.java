package io.unmix.internal.model;

import io.unmix.diagnostics.Accuracy;
import io.unmix.internal.method.learning.Learner;
import io.unmix.internal.method.learning.Regression;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.LearnedSolver;
import io.unmix.internal.stage.abundance.Score;
import java.util.List;

/**
 * What a model has learned from known fractions.
 *
 * @param choice unless the map is learned alone, it starts from the cover of the model's endmembers
 * @param scores by class, those of the training pixels when they were held out
 * @param constantScores the same for the mean of the other folds
 */
public record Learned(
    Regression regression, Learner.Choice choice, List<Score> scores, List<Score> constantScores) {
  /** The same with its axes on other bands. */
  public Learned on(double[][] axes) {
    return new Learned(regression.on(axes), choice, scores, constantScores);
  }

  /** The number of pixels or plots that it was trained on. */
  public long plots() {
    return scores.get(0).count();
  }

  /** The error to expect of the classes with these names. */
  public Accuracy accuracy(List<String> classes) {
    return Score.accuracy(Accuracy.FOLDS, classes, scores, constantScores);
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
