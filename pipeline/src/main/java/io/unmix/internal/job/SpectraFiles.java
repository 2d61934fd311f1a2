package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Libraries;
import io.unmix.internal.format.product.BandCodes;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.storage.Storage;
import io.unmix.internal.zones.FeatureSpectra;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The files that an option names for spectra: libraries, and points or polygons at which each image
 * gives its own.
 *
 * @param places the layers of points or polygons
 * @param library the spectra of the other files
 * @param first whether a layer was named before any library
 * @param settings with the option's paths made absolute
 */
record SpectraFiles(
    List<VectorLayer> places,
    Optional<GivenLibrary> library,
    boolean first,
    Option<List<String>> option,
    Settings settings) {
  /** The spectra of a result with their classes, as a library. */
  static final String SAVED = "training.csv";

  static SpectraFiles read(
      Option<List<String>> option, Settings settings, Storage storage, Consumer<Notice> notices) {
    String field = settings.find(LibraryOptions.CLASSES).orElse("");
    List<VectorFile> files =
        settings.get(option).stream().map(path -> VectorFile.of(path, storage)).toList();
    List<VectorFile> places = files.stream().filter(file -> file.holdsPlaces(field)).toList();
    if (places.isEmpty()) {
      GivenLibrary library = GivenLibrary.read(option, settings, storage, notices);
      return new SpectraFiles(List.of(), Optional.of(library), false, option, library.settings());
    }
    settings.refuseIf(
        option.equals(LibraryOptions.IDENTIFY),
        "%s needs a file of spectra, and %s holds places. Give it as %s",
        option,
        places.get(0).file().name(),
        LibraryOptions.LIBRARY);
    List<Double> scales = GivenLibrary.scales(option, settings);
    int[] others =
        IntStream.range(0, files.size()).filter(i -> !places.contains(files.get(i))).toArray();
    settings.refuseIf(
        others.length == 0 && settings.changes(LibraryOptions.SCALE),
        "%s is for files of spectra; those from the image are on its scale",
        LibraryOptions.SCALE);
    List<VectorLayer> layers =
        places.stream()
            .distinct()
            .map(file -> file.read(new VectorFile.Wanted(field, true), notices))
            .toList();
    layers.stream()
        .filter(layer -> !field.isEmpty())
        .forEach(layer -> layer.column(field, LibraryOptions.CLASSES.flag()));
    return new SpectraFiles(
        layers,
        Optional.of(others)
            .filter(some -> some.length > 0)
            .map(
                some ->
                    Libraries.read(
                        Arrays.stream(some).mapToObj(i -> files.get(i).file()).toList(),
                        Arrays.stream(some).mapToObj(scales::get).toList(),
                        settings,
                        notices))
            .map(spectra -> new GivenLibrary(spectra, List.of(), option, settings)),
        places.contains(files.get(0)),
        option,
        settings.with(option, files.stream().map(VectorFile::toString).toList()));
  }

  /** The spectra for one image. */
  GivenLibrary from(Scene scene, Consumer<Notice> notices) throws IOException {
    if (places.isEmpty()) {
      GivenLibrary given = library.orElseThrow();
      given.library().pieces().forEach(part -> BandCodes.check(part, scene.info()));
      return given;
    }
    List<Library> all = new ArrayList<>();
    for (VectorLayer layer : places) {
      // The common factor is applied to all spectra later, and is not meant for these.
      all.add(
          FeatureSpectra.of(
                  scene,
                  layer,
                  settings.find(LibraryOptions.CLASSES),
                  settings.get(CommonOptions.SEED),
                  notices)
              .times(1 / LibraryOptions.commonScale(settings))
              .amongOthers());
    }
    library
        .map(GivenLibrary::library)
        .ifPresent(
            spectra ->
                all.add(
                    first ? all.size() : 0,
                    spectra.metadata().column("file").isPresent()
                        ? spectra
                        : spectra.amongOthers()));
    GivenLibrary taken =
        new GivenLibrary(
            all.size() == 1 ? all.get(0) : Library.joined(all.get(0).file(), all),
            places.stream().map(layer -> layer.file().name()).toList(),
            option,
            settings);
    // Without classes, candidates may be absent, and every other feature is a material.
    if (settings.has(LibraryOptions.CLASSES) || !option.equals(LibraryOptions.LIBRARY)) {
      places.forEach(layer -> requireEachClass(layer, taken, scene));
    }
    return taken;
  }

  /** The other classes would share the ground of one that has no spectrum. */
  private void requireEachClass(VectorLayer layer, GivenLibrary taken, Scene scene) {
    Optional<String> field = settings.find(LibraryOptions.CLASSES);
    Set<String> found =
        field.flatMap(taken.library().metadata()::column).orElse(taken.library().names()).stream()
            .map(ClassNames::key)
            .collect(Collectors.toCollection(HashSet::new));
    found.add("");
    List<String> lost =
        field
            .map(column -> layer.column(column, LibraryOptions.CLASSES.flag()))
            .orElseGet(() -> FeatureSpectra.names(layer, field))
            .stream()
            .filter(label -> found.add(ClassNames.key(label)))
            .map(Text::quote)
            .limit(10)
            .toList();
    if (!lost.isEmpty()) {
      throw layer
          .file()
          .refuse(
              settings.message(
                  "no feature of %s lies on a valid pixel of %s. Add one on clear ground, give its spectra with another %s, or apply the result of a clear image. If the image holds none of it, remove its features",
                  String.join(", ", lost), scene.info().file().name(), option));
    }
  }

  /** What the files hold, as text for a fingerprint. */
  List<String> contents() {
    return Streams.joined(
        places.stream().map(VectorLayer::digest).toList(),
        library.map(GivenLibrary::contents).orElse(List.of()));
  }
}
