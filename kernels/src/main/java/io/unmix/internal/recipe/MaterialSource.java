package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.progress.Stages;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Where a task's endmembers come from. */
interface MaterialSource {
  /** The options of materials that it reads. The task refuses all others. */
  List<Option<?>> options();

  /** The settings under which it works, with its own choices filled in. */
  Settings settings();

  /** Says why an option means nothing here, to a user who was offered these. */
  BadInputException refusal(Option<?> option, List<Option<?>> offered);

  /** As {@link Task#align}. */
  default KnownSpectra align(
      Map<Option<?>, GivenSpectra> spectra, BandSet bands, Consumer<Notice> notices) {
    return KnownSpectra.of(this, spectra, bands, notices);
  }

  /** Runs the stages that give the materials of one image. */
  Materials resolve(TaskInput input);

  /** Its materials as a transform needs them. */
  default Materials underTransform(Materials materials, Survey survey, Stages stages) {
    return FeaturelessGround.settle(materials, false, survey, settings(), stages);
  }

  /**
   * The source that the given options ask for.
   *
   * @param search gives the task's way to find materials in the image, under some settings
   */
  static MaterialSource of(Settings given, Function<Settings, MaterialSource> search) {
    if (given.has(LibraryOptions.FIXED)) {
      return new FixedMaterials(given, search);
    }
    if (given.has(LibraryOptions.ENDMEMBERS)) {
      return new KnownMaterials(LibraryOptions.ENDMEMBERS, Classes::of, given);
    }
    return given.has(LibraryOptions.LIBRARY)
        ? new ChosenMaterials(new ExtractionOptions(given))
        : search.apply(given);
  }
}
