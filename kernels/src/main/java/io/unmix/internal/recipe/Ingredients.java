package io.unmix.internal.recipe;

import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.screening.Fill;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The settings and the spectra that a program gives, in place of flags and files. */
public record Ingredients(Settings settings, Map<Option<?>, Tabulated> spectra) {
  /** The options of {@link Task#RUN} that need neither a file nor a pixel's neighbours. */
  public static final List<Option<?>> OPTIONS =
      Stream.concat(
              ofRows(
                  ExtractionOptions.GROUP,
                  AbundanceOptions.GROUP,
                  CommonOptions.GROUP,
                  TransformOptions.GROUP,
                  LibraryOptions.ADAPTING)
                  .stream(),
              Stream.of(LibraryOptions.SCALE, LibraryOptions.IDENTIFY_ANGLE))
          .toList();

  /** The options of some groups, and those that say which values of the rows count. */
  public static List<Option<?>> ofRows(OptionGroup... groups) {
    return Stream.concat(
            OptionGroup.all(groups).stream(), Stream.of(Fill.NODATA, ExtractionOptions.NO_SCREEN))
        .distinct()
        .toList();
  }

  /** Without any spectra. */
  public Ingredients(Settings settings) {
    this(settings, Map.of());
  }

  /** A copy with spectra in place of the files that one of the {@link LibraryOptions} names. */
  public Ingredients with(Option<List<String>> role, Tabulated given) {
    Map<Option<?>, Tabulated> more = new HashMap<>(spectra);
    more.put(role, given);
    Settings named = settings.with(role, List.of(given.name()));
    return new Ingredients(
        given.labels().isEmpty() || role.equals(LibraryOptions.IDENTIFY)
            ? named
            : named.with(LibraryOptions.CLASSES, "classes"),
        more);
  }

  /** Refuses settings that contradict each other. */
  public Recipe recipe(Task task) {
    settings.refuseIf(
        settings.get(LibraryOptions.SCALE).size() > 1,
        "%s must be one number",
        LibraryOptions.SCALE);
    return Recipe.of(task, settings, role -> Objects.requireNonNull(spectra.get(role)));
  }
}
