package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Libraries;
import io.unmix.internal.library.Alignment;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.recipe.GivenSpectra;
import io.unmix.internal.report.Colours;
import io.unmix.internal.stage.abundance.MesmaOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The spectra that an option names.
 *
 * @param layers the names of those of its files whose spectra were taken from the image
 * @param settings with that option's paths made absolute
 */
record GivenLibrary(
    Library library, List<String> layers, Option<List<String>> option, Settings settings)
    implements GivenSpectra {

  /** Reads the files, and refuses a column of classes that they lack. */
  static GivenLibrary read(
      Option<List<String>> option, Settings settings, Storage storage, Consumer<Notice> notices) {

    List<Location> files = settings.get(option).stream().map(storage::resolve).toList();
    GivenLibrary given =
        new GivenLibrary(
            Libraries.read(files, scales(option, settings), settings, notices),
            List.of(),
            option,
            settings.with(option, files.stream().map(Location::toString).toList()));
    given.labels(given.library.metadata(), given.library.names());
    return given;
  }

  /** The factor by which each file is read. One that all share is applied later. */
  static List<Double> scales(Option<List<String>> option, Settings settings) {
    List<Double> scales = settings.get(LibraryOptions.SCALE);
    int files = settings.get(option).size();
    settings.refuseIf(
        scales.size() != 1 && scales.size() != files,
        "%s is given %d times and %s %d. Give one factor, or one for each",
        LibraryOptions.SCALE,
        scales.size(),
        option,
        files);
    return scales.size() > 1 ? scales : Collections.nCopies(files, 1.0);
  }

  /** By class, or else by spectrum, the first colour that the library gives it. */
  Map<String, String> colours() {
    List<String> names =
        settings.has(LibraryOptions.CLASSES)
            ? ClassNames.distinct(labels(library.metadata(), library.names()), notice -> {})
            : Endmembers.of(library.names(), library.spectra()).names();
    return Colours.stated(names, library.metadata());
  }

  @Override
  public String name() {
    return library.name();
  }

  @Override
  public Aligned alignedWith(BandSet target, Consumer<Notice> notices) {
    Alignment aligned = Alignment.of(target, library, notices);
    return new Aligned(
        target.using(aligned.bands()),
        aligned.endmembers(),
        labels(aligned.metadata(), aligned.endmembers().names()),
        library.files().size() == aligned.endmembers().rank()
            ? library.files().stream().map(file -> layers.contains(file) ? IMAGE : file).toList()
            : Collections.nCopies(aligned.endmembers().rank(), name()));
  }

  /** Each spectrum's class, if the user asked for classes. That of shade is empty. */
  private List<String> labels(Metadata metadata, List<String> names) {
    String column = settings.find(LibraryOptions.CLASSES).orElse(null);
    if (column == null) {
      return List.of();
    }
    List<String> labels =
        new ArrayList<>(
            metadata
                .column(column)
                .or(
                    () ->
                        Optional.of(library.names())
                            .filter(
                                own ->
                                    column.equalsIgnoreCase("name") && own.size() == names.size()))
                .orElseThrow(
                    () ->
                        library
                            .file()
                            .refuse(
                                settings.message(
                                    "has no column '%s' for %s. %s",
                                    column,
                                    LibraryOptions.CLASSES,
                                    metadata.columns().isEmpty()
                                        ? "It has no metadata at all; 'name' groups the spectra that have the same name"
                                        : "Its columns are: "
                                            + String.join(", ", metadata.columns().keySet())))));
    for (int j = 0; j < labels.size(); j++) {
      boolean shade = settings.find(MesmaOptions.SHADE).equals(Optional.of(names.get(j)));
      labels.set(j, shade ? "" : ClassNames.visible(labels.get(j)));
      if (!shade && labels.get(j).isEmpty()) {
        throw library
            .file()
            .refuse(
                "'"
                    + names.get(j)
                    + "' has no class in the column '"
                    + column
                    + "'. Give it one, or remove it");
      }
    }
    return labels;
  }

  /** What it holds, as text for a fingerprint. */
  List<String> contents() {
    return Stream.concat(
            library.pieces().stream().flatMap(GivenLibrary::partContents),
            labels(library.metadata(), library.names()).stream())
        .toList();
  }

  private static Stream<String> partContents(Library part) {
    String labels =
        part.names()
            + Arrays.toString(part.wavelengths().centres())
            + Arrays.toString(part.bandNumbers());
    return Stream.concat(Stream.of(labels), Arrays.stream(part.spectra()).map(GivenLibrary::bits));
  }

  private static String bits(double[] spectrum) {
    return Arrays.toString(Arrays.stream(spectrum).mapToLong(Double::doubleToLongBits).toArray());
  }
}
