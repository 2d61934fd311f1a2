package io.unmix.internal.library;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.alignment.BandMatch;
import io.unmix.internal.alignment.Coverage;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Resampling;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A library on the bands of an image.
 *
 * @param bands the used bands that the library covers
 * @param metadata of the endmembers, in their order
 */
public record Alignment(int[] bands, Endmembers endmembers, Metadata metadata) {
  /** A spectrum that stays this close to the image's wavelengths, relatively, is a list of them. */
  private static final double SAME_SENSOR = 0.01;

  /** Settles which way the library runs, and then matches each of its files with the image. */
  public static Alignment of(BandSet target, Library given, Consumer<Notice> notices) {
    List<Notice> said = new ArrayList<>();
    List<Library> parts =
        given.pieces().stream().map(part -> oriented(target, part, notices)).toList();
    Library library =
        parts.equals(given.pieces())
            ? given
            : given.parts().isEmpty() ? parts.get(0) : Library.joined(given.file(), parts);
    check(target, library);
    List<Coverage.Part> matched =
        parts.stream()
            .map(part -> new Coverage.Part(match(target, part, said::add), part.spectra()))
            .toList();
    said.stream().distinct().limit(Coverage.NOTICES_OF_PARTS).forEach(notices);
    Coverage coverage = Coverage.ofLibrary(library.name(), library.names(), matched, notices);
    return new Alignment(
        coverage.bands(), Endmembers.of(library.names(), coverage.spectra()), library.metadata());
  }

  private static BandMatch match(BandSet target, Library part, Consumer<Notice> notices) {
    BandSet own =
        new BandSet(
            part.file().name(),
            part.bands(),
            IntStream.range(0, part.bands()).toArray(),
            part.wavelengths(),
            part.bandNames());
    return part.wavelengths().known() && target.wavelengths().known()
        ? BandMatch.ofLibrary(own, BandUnits.centresOn(target, part, notices), target)
        : BandMatch.byLabel(numbered(own, part, target), target);
  }

  /** The bands of a library that gives them the numbers which they have in the image. */
  private static BandSet numbered(BandSet own, Library part, BandSet target) {
    int[] bands = Arrays.stream(part.bandNumbers()).map(number -> number - 1).toArray();
    int last = bands.length - 1;
    // Numbers that merely count the rows say nothing about which of the image's bands these are.
    boolean counting =
        last < 0 || bands[0] < 0 || bands[last] <= last || bands[last] >= target.total();
    if (counting
        || Stream.of(own, target).noneMatch(each -> BandName.keys(each.names()).isEmpty())) {
      return own;
    }
    if (!Arrays.stream(target.used()).allMatch(band -> Arrays.binarySearch(bands, band) >= 0)) {
      throw part.file()
          .refuse(
              "has %s bands, but %s has %s. To use the bands that it numbers, give --bands %s"
                  .formatted(bands.length, target.owner(), target.total(), Words.ranges(bands)));
    }
    return BandSet.ofUsed(own.owner(), target.total(), bands, own.wavelengths(), own.names());
  }

  /** The library as the image shows it to be: turned, or with its wavelengths in front. */
  private static Library oriented(BandSet target, Library given, Consumer<Notice> notices) {
    Library library = given;
    if (!given.labelled() && countFits(target, given.spectra().length)) {
      if (countFits(target, given.bands())) {
        throw given
            .file()
            .refuse(
                "its rows and its columns could both be the spectra. Save it as a table with a first column 'band', and a name above each spectrum. For a text file, --endmember-layout says it too");
      }
      library = given.transposed();
      notices.accept(
          Notice.note(
              "library-transposed",
              "Reading "
                  + given.file().name()
                  + " as "
                  + given.bands()
                  + " spectra of "
                  + library.bands()
                  + " bands, to fit the image."));
    }
    return withoutAxis(target, library, notices);
  }

  /** The library without a first spectrum that only lists the image's wavelengths. */
  private static Library withoutAxis(BandSet target, Library library, Consumer<Notice> notices) {
    Wavelengths image = target.wavelengths();
    if (library.wavelengths().known() || library.spectra().length < 2) {
      return library;
    }
    double[] first =
        new Wavelengths(library.spectra()[0], new double[0], "").inNanometres().centres();
    double[] bands =
        (first.length == target.total() ? image : image.select(target.used()))
            .inNanometres()
            .centres();
    if (first.length != bands.length
        || first.length < 3
        || !IntStream.range(0, first.length)
            .allMatch(b -> Math.abs(first[b] - bands[b]) <= SAME_SENSOR * bands[b])) {
      if (library.bandNumbers().length == 0
          && library.names().equals(Endmembers.defaultNames(library.names().size()))
          && Axes.couldBeWavelengths(library.spectra()[0])) {
        throw library
            .file()
            .refuse(
                "its first spectrum could be a list of wavelengths. Save it as a table whose header says 'wavelength', or names each material. For a text file, --endmember-layout says it too");
      }
      return library;
    }
    notices.accept(
        Notice.note(
            "band-axis",
            "The first spectrum of "
                + library.file().name()
                + " lists the image's wavelengths, so it is no material."));
    Library rest = library.withWavelengthsFrom(0);
    // The bands are the image's own, and are matched by position.
    return new Library(
            rest.file(),
            rest.names(),
            rest.spectra(),
            Wavelengths.NONE,
            library.bandNumbers(),
            true)
        .with(rest.metadata());
  }

  private static void check(BandSet target, Library library) {
    if (library.spectra().length > Limits.LIBRARY_SPECTRA) {
      throw library
          .file()
          .refuse(
              library.spectra().length + " spectra is past the limit of " + Limits.LIBRARY_SPECTRA);
    }
    List<double[]> grids =
        library.parts().stream()
            .filter(part -> part.wavelengths().known())
            .map(part -> part.wavelengths().inNanometres().centres())
            .toList();
    if (!target.wavelengths().known() && !grids.stream().allMatch(g -> same(g, grids.get(0)))) {
      throw library
          .file()
          .refuse(
              "the spectra are on different wavelengths, and "
                  + target.owner()
                  + " has none to bring them to");
    }
  }

  private static boolean countFits(BandSet target, int count) {
    return count == target.used().length || count == target.total();
  }

  private static boolean same(double[] a, double[] b) {
    return a.length == b.length
        && IntStream.range(0, a.length)
            .allMatch(i -> Math.abs(a[i] - b[i]) <= Resampling.SAME_NANOMETRES);
  }
}
