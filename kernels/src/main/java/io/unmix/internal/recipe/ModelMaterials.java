package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.alignment.Coverage;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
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
import org.jspecify.annotations.Nullable;

/**
 * The endmembers of a model, and its price of a material where that holds.
 *
 * @param given the options that replace the model's
 */
record ModelMaterials(Model model, Settings given) implements MaterialSource {
  /** One of these replaces all of the model's, which were chosen to go together. */
  private static final List<Option<?>> LIMITS =
      List.of(
          AbundanceOptions.DENSE,
          AbundanceOptions.SPARSE,
          AbundanceOptions.MAX_MATERIALS,
          AbundanceOptions.AVG_MATERIALS,
          AbundanceOptions.MAX_ERROR,
          AbundanceOptions.PENALTY,
          AbundanceOptions.SOLVER);

  private static final List<Option<?>> CONSTRAINTS =
      List.of(AbundanceOptions.SUM_TO_ONE, AbundanceOptions.COVER);

  private static final List<Option<?>> OF_THE_SOLVER =
      List.of(
          AbundanceOptions.NODE_LIMIT,
          AbundanceOptions.SOLVER_TOLERANCE,
          AbundanceOptions.SOLVER_ITERATIONS);

  ModelMaterials {
    LibraryOptions.SCALING.check(given);
    given.refuseIf(
        given.get(LibraryOptions.SCALE).size() > 1, "a model takes one %s", LibraryOptions.SCALE);
    for (Option<?> option :
        OptionGroup.all(
            AbundanceOptions.GROUP,
            AbundanceOptions.SPATIAL_GROUP,
            LibraryOptions.ADAPTING,
            CommonOptions.GROUP)) {
      given.refuseIf(
          model.kind() != Model.Kind.LINEAR
              && given.has(option)
              && !model.kind().options().contains(option),
          "%s does not apply to a model of %s",
          option,
          model.kind() == Model.Kind.MESMA ? "MESMA" : "targets");
    }
  }

  private boolean relimited() {
    return LIMITS.stream().anyMatch(given::has)
        || (given.get(AbundanceOptions.COVER) && model.options().has(AbundanceOptions.MAX_ERROR));
  }

  /** The model's options under those that are given. */
  Settings settings() {
    return given.overlaidBy(
        model.options(),
        model.kind().options().stream()
            .filter(
                option ->
                    !given.has(option)
                        && !(CONSTRAINTS.contains(option)
                            && CONSTRAINTS.stream().anyMatch(given::has))
                        && !(relimited()
                            && (LIMITS.contains(option) || OF_THE_SOLVER.contains(option))))
            .toList());
  }

  @Override
  public Prepared prepare(BandSet bands, Consumer<Notice> notices) {
    Endmembers learned = model.endmembers();
    Coverage moved = Coverage.of(learned, model.bands(), bands, notices);
    GivenSpectra.Aligned aligned =
        new GivenSpectra.Aligned(
            bands.using(moved.bands()),
            learned.with(moved.spectra()),
            List.of(),
            model.bands().owner());
    return new Prepared(
        moved.bands(),
        (survey, host) -> {
          Endmembers endmembers = aligned.on(survey.bands(), LibraryOptions.commonScale(given));

          boolean whole = moved.whole() && survey.bands().length == moved.bands().length;
          if (!whole && model.weighting().weighs() && !given.get(LibraryOptions.ADAPT)) {
            host.stages()
                .notice(
                    Notice.note(
                        "weights-unused",
                        given.message(
                            "The model's weights are for other bands, and are left out. %s learns them on this image.",
                            LibraryOptions.ADAPT)));
          }
          return new Materials(
              endmembers,
              endmembers.rank(),
              StageReports.NONE,
              aligned.origins(),
              price(whole, survey, host.stages()),
              whole ? model.weighting() : Weighting.NONE);
        });
  }

  private Optional<Price> price(boolean sameBands, Survey survey, Stages stages) {
    boolean reconstrained =
        Stream.of(AbundanceOptions.SUM_TO_ONE, AbundanceOptions.COVER, AbundanceOptions.SPATIAL)
            .anyMatch(option -> !settings().get(option).equals(model.options().get(option)));
    if (relimited()
        || reconstrained
        || given.changes(LibraryOptions.SCALE)
        || given.get(LibraryOptions.ADAPT)
        || model.price().isEmpty()) {
      return Optional.empty();
    }
    boolean holds = sameBands && model.price().get().holdsAt(survey.brightness());
    if (!holds && new AbundanceOptions(settings()).hasBudget()) {
      stages.notice(
          Notice.note(
              "price-unused",
              "The model's price of a material is for "
                  + (sameBands ? "pixels of another brightness" : "other bands")
                  + ", so its budget is met anew on this image."));
    }
    return model.price().filter(price -> holds);
  }

  @Override
  public Map<String, @Nullable Object> options() {
    return given.describe(List.of(LibraryOptions.SCALE));
  }
}
