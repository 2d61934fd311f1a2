package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.alignment.Coverage;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.Price;
import io.unmix.internal.stage.abundance.Weighting;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The endmembers of a model, and its price of a material where that holds.
 *
 * @param settings the model's options, under those that are given
 * @param relimited whether the given ones replace its limits, and so its price
 */
public record ModelMaterials(Model model, Settings settings, boolean relimited)
    implements MaterialSource {
  @Override
  public List<Option<?>> options() {
    return List.of(LibraryOptions.SCALE, LibraryOptions.ADAPT);
  }

  @Override
  public BadInputException refusal(Option<?> option, List<Option<?>> offered) {
    return settings.refusal("%s chooses materials, and the model has its own", option);
  }

  @Override
  public KnownSpectra align(
      Map<Option<?>, GivenSpectra> spectra, BandSet bands, Consumer<Notice> notices) {
    Endmembers learned = model.endmembers();
    Coverage moved = Coverage.of(learned, model.bands(), bands, notices);
    GivenSpectra.Aligned aligned =
        new GivenSpectra.Aligned(
            bands.using(moved.bands()),
            learned.with(moved.spectra()),
            List.of(),
            model.bands().owner());
    return new KnownSpectra(aligned, moved.whole(), Optional.empty());
  }

  @Override
  public Materials resolve(TaskInput input) {
    KnownSpectra known = input.known();
    Survey survey = input.survey();
    Endmembers endmembers =
        known.aligned().on(survey.bands(), LibraryOptions.commonScale(settings));
    boolean whole = known.whole() && survey.bands().length == known.bands().length;
    if (!whole && model.weighting().weighs() && !settings.get(LibraryOptions.ADAPT)) {
      input
          .stages()
          .note(
              "weights-unused",
              settings.message(
                  "The model's weights are for other bands, and are left out. %s learns them on this image.",
                  LibraryOptions.ADAPT));
    }
    return new Materials(
        endmembers,
        StageReports.NONE,
        known.aligned().origins(),
        price(whole, survey, input.stages()),
        whole ? weightingOn(model, survey.pixels().bandSet()) : Weighting.NONE);
  }

  /** A model's weights for pixels that have all of its bands, though perhaps in another order. */
  public static Weighting weightingOn(Model model, BandSet bands) {
    Weighting own = model.weighting();
    return own.weighs()
        ? new Weighting(
            Coverage.of(own.directions(), model.bands(), bands, notice -> {}).spectra(),
            own.factors())
        : own;
  }

  private Optional<Price> price(boolean sameBands, Survey survey, Stages stages) {
    if (relimited
        || replaces(AbundanceOptions.SUM_TO_ONE, AbundanceOptions.COVER, AbundanceOptions.SPATIAL)
        || settings.changes(LibraryOptions.SCALE)
        || settings.get(LibraryOptions.ADAPT)
        || model.price().isEmpty()) {
      return Optional.empty();
    }
    boolean holds = sameBands && model.price().get().holdsAt(survey.brightness());
    if (!holds && new AbundanceOptions(settings).hasBudget()) {
      stages.note(
          "price-unused",
          "The model's price of a material is for "
              + (sameBands ? "pixels of another brightness" : "other bands")
              + ", so its budget is met anew on this image.");
    }
    boolean rescaled = replaces(AbundanceOptions.FRACTIONS, AbundanceOptions.FACTORS);
    return model
        .price()
        .filter(price -> holds)
        .map(price -> rescaled ? price.with(new double[0]) : price);
  }

  private boolean replaces(Option<?>... options) {
    return Stream.of(options)
        .anyMatch(option -> !settings.find(option).equals(model.options().find(option)));
  }

  @Override
  public Materials underTransform(Materials materials, Survey survey, Stages stages) {
    return FeaturelessGround.settle(materials, true, survey, settings, stages);
  }
}
