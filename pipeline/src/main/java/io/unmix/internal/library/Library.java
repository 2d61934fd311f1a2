package io.unmix.internal.library;

import io.unmix.internal.math.bands.Resampling;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Spectra as a file holds them, or several files.
 *
 * @param file the file, or what the user gave first of several
 * @param names one for each spectrum, not necessarily different
 * @param spectra one per row; NaN marks a missing value
 * @param bandNumbers the file's own numbers for the bands, or none
 * @param bandNames its names for them, or none
 * @param labelled whether the file shows which way the spectra run
 * @param parts none if all spectra were measured on the same bands. Otherwise the same spectra, in
 *     order, each on its own bands; {@code spectra} then holds them on the bands of the first
 */
public record Library(
    Location file,
    List<String> names,
    double[][] spectra,
    Wavelengths wavelengths,
    int[] bandNumbers,
    List<String> bandNames,
    boolean labelled,
    Metadata metadata,
    List<Library> parts) {
  private static final String FILE = "file";
  private static final Pattern QUANTITY =
      Pattern.compile("(?i)(|values?|y|refl\\p{L}*|radiance|intensity)\\P{L}*");

  /** Spectra on one set of bands, without metadata. */
  public Library(
      Location file,
      List<String> names,
      double[][] spectra,
      Wavelengths wavelengths,
      int[] bandNumbers,
      boolean labelled) {
    this(
        file,
        names,
        spectra,
        wavelengths,
        bandNumbers,
        List.of(),
        labelled,
        Metadata.NONE,
        List.of());
  }

  /** A matrix without any labels. The longer side is taken for the bands until an image decides. */
  public static Library unlabelled(Location file, double[][] matrix) {
    double[][] spectra = matrix.length > matrix[0].length ? Spectra.transpose(matrix) : matrix;
    return new Library(
        file,
        Endmembers.defaultNames(spectra.length),
        spectra,
        Wavelengths.NONE,
        new int[0],
        false);
  }

  /** Several libraries as one, under the name of {@code file}. */
  public static Library joined(Location file, List<Library> libraries) {
    List<Library> parts = libraries.stream().flatMap(library -> library.pieces().stream()).toList();
    Library first = parts.get(0);
    return new Library(
        file,
        libraries.stream().flatMap(library -> library.names.stream()).toList(),
        parts.stream()
            .flatMap(part -> Arrays.stream(part.onBandsOf(first)))
            .toArray(double[][]::new),
        first.wavelengths,
        first.bandNumbers,
        first.bandNames,
        true,
        Metadata.of(libraries),
        parts.stream().allMatch(part -> part.labelled && part.hasBandsOf(first))
            ? List.of()
            : parts);
  }

  /** The spectra as they were measured: the parts, or else this library alone. */
  public List<Library> pieces() {
    return parts.isEmpty() ? List.of(this) : parts;
  }

  private boolean hasBandsOf(Library other) {
    return bands() == other.bands()
        && wavelengths.lengths() == other.wavelengths.lengths()
        && Arrays.equals(wavelengths.centres(), other.wavelengths.centres())
        && Arrays.equals(bandNumbers, other.bandNumbers)
        && bandNames.equals(other.bandNames);
  }

  private double[][] onBandsOf(Library other) {
    boolean comparable = wavelengths.known() && other.wavelengths.known();
    if (hasBandsOf(other) || (!comparable && bands() == other.bands())) {
      return spectra;
    }
    if (!comparable || wavelengths.lengths() != other.wavelengths.lengths()) {
      return Arrays.stream(spectra)
          .map(spectrum -> Spectra.filled(other.bands(), Double.NaN))
          .toArray(double[][]::new);
    }
    return new Resampling(wavelengths.inNanometres().centres())
        .apply(spectra, other.wavelengths.inNanometres().centres(), new double[0]);
  }

  /** The name of each spectrum's file. */
  public List<String> files() {
    return metadata
        .column(FILE)
        .orElseGet(() -> Collections.nCopies(names.size(), file.shownName()));
  }

  /** What a message calls it: the name of its file, or those of its few files. */
  public String name() {
    List<String> all = metadata.column(FILE).orElse(List.of()).stream().distinct().toList();
    return all.contains(file.shownName()) && all.size() <= 4
        ? String.join(" with ", all)
        : file.shownName();
  }

  /** This library with all values multiplied by a factor. */
  public Library times(double factor) {
    return factor == 1
        ? this
        : new Library(
            file,
            names,
            Arrays.stream(spectra)
                .map(
                    spectrum ->
                        Arrays.stream(spectrum)
                            .map(
                                value ->
                                    Math.abs(value) < PixelBlock.HUGE ? factor * value : Double.NaN)
                            .toArray())
                .toArray(double[][]::new),
            wavelengths,
            bandNumbers,
            bandNames,
            labelled,
            metadata,
            parts.stream().map(part -> part.times(factor)).toList());
  }

  /** The length of a spectrum. */
  public int bands() {
    return spectra[0].length;
  }

  /** A copy with other metadata. */
  public Library with(Metadata other) {
    return new Library(
        file, names, spectra, wavelengths, bandNumbers, bandNames, labelled, other, parts);
  }

  /** A copy with other names, or other values of the same shape. It must have no parts. */
  public Library with(List<String> otherNames, double[][] values) {
    return new Library(
        file,
        otherNames,
        values,
        wavelengths,
        bandNumbers,
        bandNames,
        labelled,
        metadata,
        List.of());
  }

  /** This library with names for its bands. */
  public Library withBandNames(List<String> given) {
    return new Library(
        file, names, spectra, wavelengths, bandNumbers, given, labelled, metadata, parts);
  }

  /**
   * Prepares this library to be joined with others. The metadata gets its file's name, and spectra
   * without a name are named after the file.
   */
  public Library amongOthers() {
    String stem = file.shownName().replaceFirst("(?<=.)\\.[^.]*$", "");
    int count = names.size();
    boolean unnamed =
        names.equals(Endmembers.defaultNames(count))
            || (count == 1 && QUANTITY.matcher(names.get(0)).matches());
    List<String> own =
        IntStream.range(0, count)
            .mapToObj(i -> !unnamed ? names.get(i) : count == 1 ? stem : stem + "_" + (i + 1))
            .toList();
    Metadata more = metadata.with(FILE, Collections.nCopies(count, file.shownName()));
    return new Library(
        file, own, spectra, wavelengths, bandNumbers, bandNames, labelled, more, parts);
  }

  /** A copy whose rows and columns may be swapped later to match the image's band count. */
  public Library undecided() {
    return new Library(
        file, names, spectra, wavelengths, bandNumbers, bandNames, false, metadata, parts);
  }

  /** Some spectra of a library without parts. */
  Library select(int[] some) {
    return with(IntStream.of(some).mapToObj(names::get).toList(), Spectra.select(spectra, some))
        .with(metadata.select(some));
  }

  /** Takes one spectrum out, and uses it as the others' wavelengths unless they have some. */
  Library withWavelengthsFrom(int axis) {
    Library rest = select(IntStream.range(0, spectra.length).filter(i -> i != axis).toArray());
    boolean unnamed = names.equals(Endmembers.defaultNames(names.size()));
    return new Library(
            file,
            unnamed ? names.subList(0, names.size() - 1) : rest.names,
            rest.spectra,
            wavelengths.known() ? wavelengths : new Wavelengths(spectra[axis], new double[0], ""),
            new int[0],
            true)
        .with(rest.metadata);
  }

  /**
   * Adds the wavelengths and the list of names whose lengths fit this library. Swaps its rows and
   * columns if the wavelengths fit only that way.
   */
  public Library describedBy(IntFunction<Wavelengths> forBands, List<List<String>> labels) {
    boolean sideways =
        !labelled && !forBands.apply(bands()).known() && forBands.apply(spectra.length).known();
    Library turned = sideways ? transposed() : this;
    Wavelengths found = wavelengths.known() ? wavelengths : forBands.apply(turned.bands());
    Optional<List<String>> named =
        labels.stream().filter(list -> list.size() == turned.spectra.length).findFirst();
    return new Library(
        file,
        named.orElse(turned.names),
        turned.spectra,
        found,
        bandNumbers,
        labelled || found.known());
  }

  /** This library with its rows and columns swapped. */
  public Library transposed() {
    return new Library(
        file,
        Endmembers.defaultNames(bands()),
        Spectra.transpose(spectra),
        Wavelengths.NONE,
        new int[0],
        false);
  }
}
