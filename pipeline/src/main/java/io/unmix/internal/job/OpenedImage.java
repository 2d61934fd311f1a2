package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Option;
import io.unmix.internal.recipe.KnownSpectra;
import io.unmix.internal.result.Maps;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.Revision;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.zones.Zones;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An image after all that can be checked without Spark, so that most mistakes are reported at once.
 *
 * @param whole the scene before an area of interest cuts it, since plots may lie outside that
 * @param reading as {@link Model#reading} has it
 * @param colours as {@link Model#colours} has them
 * @param zones nothing without maps
 * @param files those that are read for it
 * @param notices those of opening it
 * @param fingerprint a hash of the input and the options
 * @param shared the endmembers of its batch, if that shares any
 * @param trained the model that was learned for it from known fractions, once one is
 */
public record OpenedImage(
    Scene scene,
    Scene whole,
    KnownSpectra known,
    Map<String, String> reading,
    Map<String, String> colours,
    Optional<Supplier<Zones>> zones,
    Inputs files,
    List<Notice> notices,
    String fingerprint,
    Optional<FoundEndmembers> shared,
    Optional<Training.Trained> trained) {

  /**
   * Opens the image, or the files of a stack, and matches any known spectra with its bands.
   *
   * @param step one image of a series, counted from 1; or 0 for what the options say
   */
  public static OpenedImage of(
      List<Location> paths, int step, JobOptions options, Progress listener) throws IOException {
    options.places.requireFootprint(paths.get(0));
    Inputs files = new Inputs();
    Stages heard = new Stages(listener, options.notices);
    OpenedImage image =
        files.during(
            paths.get(0).storage(),
            () -> of(Reading.of(paths, step, options, heard::notice), files, options, heard));
    for (Location file : Fingerprint.files(image.scene)) {
      files.add(file);
    }
    return image;
  }

  private static OpenedImage of(Reading reading, Inputs files, JobOptions options, Stages heard)
      throws IOException {
    boolean transmitted =
        TransformOptions.chosen(options.settings, TransformOptions.Name.ABSORBANCE);
    Scene opened = transmitted ? reading.scene().transmitting() : reading.scene();
    Location file = opened.info().file();
    if (opened.info().bands() == 1) {
      throw file.refuse(
          "it has one band, and unmixing needs a spectrum. If each band is a file, name them all and add --stack; if each is a variable, list them in --variable");
    }
    options.calibration.ifPresent(table -> table.on(opened.info()));
    Map<Option<?>, GivenLibrary> spectra = new HashMap<>();
    for (SpectraFiles named : options.spectra) {
      spectra.put(named.option(), named.from(opened, heard::notice));
    }
    KnownSpectra known = options.task.align(Map.copyOf(spectra), opened.bandSet(), heard::notice);
    Scene scene = options.places.limit(opened.withBands(known.bands()), heard::notice);
    ImageInfo info = scene.info();
    if (options.settings.get(AbundanceOptions.SPATIAL)
        && (info.lines() == 1 || info.samples() == 1)) {
      throw file.refuse(
          "this is a list of spectra, which have no neighbours for --spatial to use. Leave that option out");
    }
    options.maps().stream()
        .flatMap(format -> format.losses(info.georeference()).stream())
        .forEach(text -> heard.note("georeference-lost", text));
    return new OpenedImage(
        scene,
        opened,
        known,
        reading.stated(),
        options
            .materials()
            .map(named -> spectra.get(named.option()))
            .map(GivenLibrary::colours)
            .or(() -> options.applied.map(stored -> stored.model().colours()))
            .orElse(Map.of()),
        options.maps().map(format -> options.places.on(Maps.grid(info), heard::notice)),
        files,
        heard.notices(),
        Fingerprint.of(options, opened),
        Optional.empty(),
        Optional.empty());
  }

  /** This image with a result that depends on other images too. */
  OpenedImage dependingOn(String others) {
    String both = Fingerprint.of(List.of(fingerprint, others));
    return new OpenedImage(
        scene, whole, known, reading, colours, zones, files, notices, both, shared, trained);
  }

  /** This image as it is read for a search across a batch, with any endmembers that it found. */
  OpenedImage sharing(Scene surveyed, Optional<FoundEndmembers> found) {
    return new OpenedImage(
        surveyed,
        whole,
        known,
        reading,
        colours,
        zones,
        files,
        notices,
        fingerprint,
        found,
        trained);
  }

  /** This image with the model that was learned for it. */
  OpenedImage with(Training.Trained model) {
    return new OpenedImage(
        scene,
        whole,
        known,
        reading,
        colours,
        zones,
        files,
        notices,
        fingerprint,
        shared,
        Optional.of(model));
  }

  /** This image as it must be read, now that a pass over all pixels has met fill or gaps. */
  OpenedImage revised(Revision revision) {
    Scene marked = scene.with(revision.fill()).withBands(revision.bands());
    List<Notice> all = Streams.joined(notices, List.of(revision.reason()));
    return new OpenedImage(
        marked, whole, known, reading, colours, zones, files, all, fingerprint, shared, trained);
  }
}
