package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.product.BandCodes;
import io.unmix.internal.recipe.Recipe;
import io.unmix.internal.result.Acceptance;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import io.unmix.internal.zones.Zones;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * An opened image: all that can be checked without Spark, so that most mistakes are reported at
 * once.
 *
 * @param reading as {@link Model#reading} has it
 * @param colours as {@link Model#colours} has them
 * @param zones nothing without maps
 * @param shared the endmembers of its batch, if that shares any
 * @param fingerprint a hash of the input and the options
 * @param notices those of opening it
 */
public record JobInput(
    Scene scene,
    Recipe.Prepared recipe,
    Map<String, String> reading,
    Map<String, String> colours,
    Optional<Supplier<Zones>> zones,
    Optional<FoundEndmembers> shared,
    String fingerprint,
    List<Notice> notices) {

  /**
   * Opens the image, or the files of a stack, and fits the library to it if there is one.
   *
   * @param step one image of a series, counted from 1; or 0 for what the options say
   */
  public static JobInput open(List<Location> files, int step, JobOptions options, Progress listener)
      throws IOException {
    Stages heard = new Stages(listener, options.notices);
    Reading reading = Reading.of(files, step, options, heard::notice);
    boolean transmitted =
        Words.of(TransformOptions.Name.ABSORBANCE)
            .equals(options.recipe.options().get(TransformOptions.TRANSFORM.name()));
    Scene opened = transmitted ? reading.scene().transmitting() : reading.scene();
    if (opened.info().bands() == 1) {
      throw opened
          .info()
          .file()
          .refuse(
              "it has one band, and unmixing needs a spectrum. If each band is a file, name them all and add --stack; if each is a variable, list them in --variable");
    }
    options.calibration.ifPresent(table -> table.on(opened.info()));
    Recipe recipe = options.recipeFor(opened, heard::notice);
    if (options.recipe.given().orElse(null) instanceof GivenLibrary given) {
      given.library().pieces().forEach(part -> BandCodes.check(part, opened.info()));
    }
    Recipe.Prepared prepared = recipe.prepare(opened.bandSet(), heard::notice);
    Scene scene = options.places.limit(opened.withBands(prepared.bands()), heard::notice);
    if (Boolean.TRUE.equals(options.recipe.options().get(AbundanceOptions.SPATIAL.name()))
        && (scene.info().lines() == 1 || scene.info().samples() == 1)) {
      throw scene
          .info()
          .file()
          .refuse(
              "this is a list of spectra, which have no neighbours for --spatial to use. Leave that option out");
    }
    options
        .maps()
        .ifPresent(
            format ->
                format
                    .losses(scene.info().georeference())
                    .forEach(text -> heard.notice(Notice.note("georeference-lost", text))));
    return new JobInput(
        scene,
        prepared,
        reading.stated(),
        recipe.given().orElse(null) instanceof GivenLibrary library && recipe.search().isEmpty()
            ? library.colours()
            : options.applied.map(stored -> stored.model().colours()).orElse(Map.of()),
        options.maps().map(format -> options.places.on(Maps.grid(scene.info()), heard::notice)),
        Optional.empty(),
        Fingerprint.of(options, opened),
        heard.notices());
  }

  /** This input with a result that depends on other images too. */
  JobInput dependingOn(String others) {
    return new JobInput(
        scene,
        recipe,
        reading,
        colours,
        zones,
        shared,
        Fingerprint.of(List.of(fingerprint, others)),
        notices);
  }

  /** This input on some of its bands. */
  JobInput on(int[] bands) {
    return new JobInput(
        scene.withBands(bands), recipe, reading, colours, zones, shared, fingerprint, notices);
  }

  /** This job on a scene that is read otherwise, for reasons that further notices give. */
  JobInput on(Scene other, List<Notice> reasons) {
    return new JobInput(
        other,
        recipe,
        reading,
        colours,
        zones,
        shared,
        fingerprint,
        Stream.concat(notices.stream(), reasons.stream()).toList());
  }

  /** This input with endmembers that were found across a batch. */
  JobInput using(FoundEndmembers found) {
    return new JobInput(
        scene, recipe, reading, colours, zones, Optional.of(found), fingerprint, notices);
  }

  /** The complete result of this very job, if the directory holds it and it was judged alike. */
  Optional<StoredResult> finishedIn(Location output, Acceptance acceptance) throws IOException {
    StoredResult result = StoredResult.completeIn(output).orElse(null);
    return result != null
            && result.fingerprint().equals(fingerprint)
            && result.rejected() == acceptance.rejects(result.summary().verdict())
            && result.mapsAreWhole()
        ? Optional.of(result)
        : Optional.empty();
  }
}
