package io.unmix.internal.recipe;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import java.util.List;
import java.util.function.Function;

/**
 * Endmembers that are all the spectra of a library.
 *
 * @param role the option that names it
 * @param classes puts its spectra's classes in the order of the maps
 */
record KnownMaterials(Option<?> role, Function<List<String>, Classes> classes, Settings settings)
    implements MaterialSource {
  @Override
  public List<Option<?>> options() {
    return OptionSet.all(
        role,
        LibraryOptions.CLASSES,
        LibraryOptions.ADAPT,
        LibraryOptions.SCALE,
        LibraryOptions.READING);
  }

  @Override
  public BadInputException refusal(Option<?> option, List<Option<?>> offered) {
    return settings.refusal(
        "%s is for finding endmembers, and %s gives them. Use one or the other", option, role);
  }

  @Override
  public Materials resolve(TaskInput input) {
    GivenSpectra.Aligned aligned = input.known().aligned();
    return new Materials(
        aligned
            .on(input.survey().bands(), LibraryOptions.commonScale(settings))
            .with(classes.apply(aligned.labels())),
        StageReports.NONE,
        aligned.origins());
  }

  @Override
  public Materials underTransform(Materials materials, Survey survey, Stages stages) {
    TransformedSpectra.requireMeasured(materials.endmembers().spectra(), survey, settings);
    return MaterialSource.super.underTransform(materials, survey, stages);
  }
}
