package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Endmembers that are all the spectra of a library, for some task. */
record KnownMaterials(GivenSpectra given, Task task, Settings settings) implements MaterialSource {
  /**
   * More spectra than this, without classes, are a library rather than the materials of a scene.
   */
  private static final int MANY = 30;

  @Override
  public Prepared prepare(BandSet bands, Consumer<Notice> notices) {
    GivenSpectra.Aligned aligned = given.alignedWith(bands, notices);
    List<String> labels = ClassNames.distinct(aligned.labels(), notices);
    Classes classes = task == Task.MESMA ? Classes.sorted(labels) : Classes.of(labels);
    if (task == Task.RUN && classes.size() == 0 && aligned.endmembers().rank() > MANY) {
      notices.accept(
          Notice.note(
              "large-library",
              settings.message(
                  "All %d spectra of %s are mapped. %s in place of %s first finds those that the scene holds; %s sums them by class.",
                  aligned.endmembers().rank(),
                  given.name(),
                  LibraryOptions.LIBRARY,
                  LibraryOptions.ENDMEMBERS,
                  LibraryOptions.CLASSES)));
    }
    return new Prepared(
        aligned.bands().used(),
        (survey, host) ->
            new Materials(
                aligned.on(survey.bands(), LibraryOptions.commonScale(settings)).with(classes),
                StageReports.NONE,
                aligned.origins()));
  }

  @Override
  public Map<String, @Nullable Object> options() {
    return given.options();
  }

  @Override
  public Optional<GivenSpectra> spectra() {
    return Optional.of(given);
  }
}
