package io.unmix.internal.job;

import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.evidence.FoundEndmembers;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.recipe.Recipe;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * An opened image: all that can be checked without Spark, so that most mistakes are reported at
 * once.
 *
 * @param reading as {@link Model#reading} has it
 * @param shared the endmembers of its batch, if that shares any
 * @param fingerprint a hash of the input and the options
 * @param notices those of opening it
 */
public record JobInput(
    Scene scene,
    Recipe.Prepared recipe,
    Map<String, String> reading,
    Optional<FoundEndmembers> shared,
    String fingerprint,
    List<String> notices) {
  /** Opens the image, and fits the library to it if there is one. */
  public static JobInput open(Location image, JobOptions options, Progress listener)
      throws IOException {
    return open(List.of(image), options, listener);
  }

  /** The same for the files of a stack. */
  public static JobInput open(List<Location> files, JobOptions options, Progress listener)
      throws IOException {
    Stages heard = new Stages(listener, options.notices);
    Reading reading = Reading.of(files, options, heard::notice);
    Scene opened = reading.scene();
    if (opened.info().bands() == 1) {
      throw opened
          .info()
          .file()
          .refuse(
              "it has one band, and unmixing needs a spectrum. If each band is a file, name them all and add --stack");
    }
    Recipe.Prepared prepared = options.recipe.prepare(opened.bandSet(), heard::notice);
    Scene scene = opened.withBands(prepared.bands());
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
        .ifPresent(format -> format.losses(scene.info().georeference()).forEach(heard::notice));
    return new JobInput(
        scene,
        prepared,
        reading.stated(),
        Optional.empty(),
        Fingerprint.of(options, scene),
        heard.notices());
  }

  /** The same with a result that depends on other images too. */
  JobInput dependingOn(String others) {
    return new JobInput(
        scene, recipe, reading, shared, Fingerprint.of(List.of(fingerprint, others)), notices);
  }

  /** The same on some of its bands. */
  JobInput on(int[] bands) {
    return new JobInput(scene.withBands(bands), recipe, reading, shared, fingerprint, notices);
  }

  /** The same with endmembers that were found across a batch. */
  JobInput using(FoundEndmembers found) {
    return new JobInput(scene, recipe, reading, Optional.of(found), fingerprint, notices);
  }

  /** The complete result of this very job, if the directory holds it. */
  Optional<StoredResult> finishedIn(Location output) throws IOException {
    return StoredResult.completeIn(output)
        .filter(result -> result.fingerprint().equals(fingerprint));
  }
}
