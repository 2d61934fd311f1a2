package io.unmix.internal.recipe;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.stage.extraction.MisfitWatch;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.screening.Measurements;
import io.unmix.internal.stage.screening.MendedPixels;
import io.unmix.internal.verdict.FinishedFit;
import io.unmix.internal.verdict.Judge;
import io.unmix.internal.verdict.SecondSample;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A model, and the pass that is left to do with it.
 *
 * @param pixels on the model's bands
 * @param mapping nothing if the fit stops at the endmembers
 */
public record Fit(Model model, Pixels pixels, StageReports reports, Optional<Mapping> mapping) {
  /**
   * The final pass. A front end runs it to store the maps, and then has it concluded from the
   * tally.
   *
   * @param mapped one spectrum and name for each band of the abundances
   * @param description of the pass, for the user
   * @param fractions tells whether each pixel's abundances are shares that add up to one
   * @param diagnose says what is proven, and gives the last notices
   * @param reports what only a summary needs
   */
  public record Mapping(
      Endmembers mapped,
      String description,
      Settings settings,
      Blocks<SolvedBlock> blocks,
      Predicate<Tally> fractions,
      Function<Tally, Diagnostics> diagnose,
      Function<Tally, StageReports> reports) {}

  Fit(Model model, Pixels pixels, StageReports reports, Mapping mapping) {
    this(model, pixels, reports, Optional.of(mapping));
  }

  /** What is proven of the maps, and whether the spectra suit the pixels. */
  public Diagnostics diagnose(Tally tally) {
    Mapping last = mapping.orElseThrow();
    if (pixels instanceof MendedPixels mended) {
      mended.noticeDefects();
    }
    FinishedFit finished =
        SecondSample.ifNeeded(
            new FinishedFit(model, last.mapped, pixels, tally, reports, last.settings));
    return Judge.complete(last.diagnose.apply(finished.tally()), finished);
  }

  /** This fit with a watch on its final pass. */
  public Fit watchedBy(MisfitWatch watch) {
    Mapping last = mapping.orElseThrow();
    return new Fit(
        model,
        pixels,
        reports,
        new Mapping(
            last.mapped,
            last.description,
            last.settings,
            watch.over(last.blocks),
            last.fractions,
            last.diagnose,
            last.reports));
  }

  /** All reports, with those of the final pass. */
  public StageReports reportsWith(Tally tally) {
    return reports.and(mapping.orElseThrow().reports.apply(tally));
  }

  /** What the maps show, or would. */
  public Endmembers mapped() {
    return mapping.map(Mapping::mapped).orElseGet(model.endmembers()::mapped);
  }

  /** The pixels before any mending, which know the fill and the gaps that the passes have met. */
  public Measurements measured() {
    return (Measurements) (pixels instanceof MendedPixels mended ? mended.measured() : pixels);
  }
}
