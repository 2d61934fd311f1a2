package io.unmix.internal.recipe;

import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.Fill;
import io.unmix.internal.stage.screening.Gaps;
import io.unmix.internal.stage.screening.Measurements;
import io.unmix.internal.stage.screening.Revision;
import io.unmix.internal.stage.screening.RowPixels;

/**
 * A recipe's fit to rows that a program gives.
 *
 * @param fill what has counted as fill among them
 */
public record RowFit(Fit fit, Fill fill) {
  /** Sets fill and gaps aside as the commands do, and runs all stages but the final pass. */
  public static RowFit of(Recipe recipe, RowPixels rows, Stages stages) {
    Recipe.Prepared prepared = recipe.prepare(rows.bandSet(), stages::notice);
    Survey survey = Revision.settle(rows.on(prepared.bands()), true, stages);
    Measurements settled = (Measurements) survey.pixels();
    Gaps.of(settled).notices(settled).forEach(stages::notice);
    return new RowFit(prepared.fit(survey, () -> stages), settled.fill());
  }
}
