package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.extraction.Extractor;
import io.unmix.internal.stage.known.LibraryChoice;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.known.Substitution;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Transform;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Endmembers of which some are known and the others are found. All are found first, and each known
 * one then takes the place of the one that it stands for. One that stands for none is added.
 *
 * @param given the settings as the user gave them
 * @param search gives the source of the others under some settings
 */
record FixedMaterials(Settings given, Function<Settings, MaterialSource> search)
    implements MaterialSource {
  /**
   * In degrees. A found endmember this near to an added spectrum may be the image's version of it.
   */
  private static final double NEAR = 10;

  FixedMaterials {
    given.refuseIf(
        given.has(ExtractionOptions.SHARED_ENDMEMBERS),
        "%s cannot be combined with %s. Run one image, and apply its result to the others",
        ExtractionOptions.SHARED_ENDMEMBERS,
        LibraryOptions.FIXED);
  }

  /**
   * A search for archetypes, unless the user has chosen another. Known spectra are typical of their
   * materials, and beside extreme ones they would take too much of the area.
   */
  static MaterialSource typicalSearch(Settings given) {
    boolean typical =
        given.has(LibraryOptions.FIXED)
            && ExtractionOptions.GROUP.options().stream()
                .noneMatch(option -> given.has(option) && !LibraryChoice.OPTIONS.contains(option));
    return new FoundMaterials(
        typical ? given.with(ExtractionOptions.EXTRACTOR, Extractor.ARCHETYPAL) : given);
  }

  /** One search, with what it had to say and the found spectrum that each known one replaces. */
  private record Trial(
      Materials found, List<Notice> notices, Endmembers known, BandSet bands, int[] partners) {
    int added() {
      return (int) Arrays.stream(partners).filter(partner -> partner < 0).count();
    }
  }

  @Override
  public List<Option<?>> options() {
    return OptionSet.all(
        LibraryOptions.FIXED,
        LibraryOptions.SCALE,
        LibraryOptions.READING,
        search.apply(given)::options);
  }

  @Override
  public Settings settings() {
    return search.apply(given).settings();
  }

  @Override
  public BadInputException refusal(Option<?> option, List<Option<?>> offered) {
    return option.equals(LibraryOptions.IDENTIFY_ANGLE)
            || ExtractionOptions.GROUP.options().contains(option)
        ? search.apply(given).refusal(option, offered)
        : given.refusal(
            "%s is for spectra that are all known, and %s leaves some to be found. Use one or the other",
            option, LibraryOptions.FIXED);
  }

  @Override
  public KnownSpectra align(
      Map<Option<?>, GivenSpectra> spectra, BandSet bands, Consumer<Notice> notices) {
    KnownSpectra matched = MaterialSource.super.align(spectra, bands, notices);
    int known = matched.aligned().endmembers().rank();
    int rank = given.find(ExtractionOptions.RANK).orElse(Integer.MAX_VALUE);
    given.refuseIf(
        rank <= known,
        "%s counts the %d spectra of %s too, so it must be above that, got %d. To find no others, give them as %s",
        ExtractionOptions.RANK,
        known,
        LibraryOptions.FIXED,
        rank,
        LibraryOptions.ENDMEMBERS);
    return matched;
  }

  @Override
  public Materials resolve(TaskInput input) {
    GivenSpectra.Aligned aligned = input.known().aligned();
    Survey survey = input.survey();
    Stages stages = input.stages();
    Scaling.requireReflectance(
        aligned.on(survey.bands(), LibraryOptions.commonScale(given)), given);
    Trial trial =
        stages.run("extraction", "Finding the other endmembers", () -> settle(aligned, survey));
    trial.notices.forEach(stages::notice);
    return join(trial, input.known(), stages);
  }

  /** Under a given rank, each spectrum that is added leaves one fewer to find. */
  private Trial settle(GivenSpectra.Aligned aligned, Survey survey) {
    Trial trial = attempt(aligned, survey, given, k -> true);
    Integer rank = given.find(ExtractionOptions.RANK).orElse(null);
    for (int spare = 0; rank != null && spare < trial.added(); ) {
      spare = trial.added();
      int[] earlier = trial.partners;
      trial =
          attempt(
              aligned,
              survey,
              given.with(ExtractionOptions.RANK, rank - spare),
              k -> earlier[k] >= 0);
    }
    return trial;
  }

  private Trial attempt(
      GivenSpectra.Aligned aligned, Survey survey, Settings under, IntPredicate eligible) {
    Stages quiet = new Stages(Progress.SILENT);
    Materials found =
        search
            .apply(under)
            .resolve(new TaskInput(survey, KnownSpectra.none(survey.pixels().bandSet()), quiet));
    BandSet bands = survey.pixels().bandSet().using(found.reports().withoutNoise(survey.bands()));
    Endmembers known = aligned.on(bands.used(), LibraryOptions.commonScale(given));
    Transform transform = Transform.of(given, bands);
    return new Trial(
        found,
        quiet.notices(),
        known,
        bands,
        Substitution.partners(
            transform.apply(known.spectra()),
            transform.apply(found.endmembers().spectra()),
            eligible));
  }

  private Materials join(Trial trial, KnownSpectra known, Stages stages) {
    double[][] all = trial.found.endmembers().spectra();
    double[][] rest =
        IntStream.range(0, all.length)
            .filter(j -> Arrays.stream(trial.partners).noneMatch(partner -> partner == j))
            .mapToObj(j -> all[j])
            .toArray(double[][]::new);
    Materials unnamed = new Materials(Endmembers.of(rest), trial.found.reports(), List.of());
    Materials others =
        known
            .naming()
            .filter(library -> rest.length > 0)
            .map(library -> new Identification(library, given).apply(unnamed, trial.bands, stages))
            .orElse(unnamed);
    Endmembers both =
        Endmembers.of(
            Streams.joined(trial.known.names(), others.endmembers().names()),
            Stream.concat(Arrays.stream(trial.known.spectra()), Arrays.stream(rest))
                .toArray(double[][]::new));
    return new Materials(
        both,
        others.reports().with(StageReports.FIXED, tell(trial, both, stages)),
        Streams.joined(
            known.aligned().origins(),
            Collections.nCopies(rest.length, "the endmembers that were found")));
  }

  private Substitution.Fixed tell(Trial trial, Endmembers both, Stages stages) {
    Transform transform = Transform.of(given, trial.bands);
    double[][] found = transform.shapes(trial.found.endmembers().spectra());
    double[][] shapes = transform.shapes(both.spectra());
    List<Substitution.Spectrum> told = new ArrayList<>();
    for (int k = 0; k < trial.partners.length; k++) {
      String name = both.names().get(k);
      Double angle =
          trial.partners[k] < 0 ? null : Spectra.angle(shapes[k], found[trial.partners[k]]);
      double[] own = shapes[k];
      String twin =
          IntStream.range(trial.partners.length, angle == null ? shapes.length : 0)
              .filter(j -> Spectra.angle(own, shapes[j]) < NEAR)
              .mapToObj(both.names()::get)
              .findFirst()
              .orElse(null);
      told.add(new Substitution.Spectrum(name, angle, twin));
      stages.note(
          "fixed-spectrum",
          angle == null
              ? "'" + name + "' stands for no endmember that was found, and is added to them."
              : given.message(
                  "'%s' takes the place of an endmember that was found %.1f degrees from it.",
                  name, angle));
    }
    return new Substitution.Fixed(told);
  }
}
