package io.unmix.internal.library;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Pairing;
import io.unmix.internal.math.bands.Resampling;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.Limits;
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

  /** Of several files, each may have the same thing to say. */
  private static final int NOTICES_OF_PARTS = 3;

  /**
   * Matches by wavelength if both sides have them, else by name, else by band number or position.
   */
  public static Alignment of(BandSet target, Library given, Consumer<Notice> notices) {
    List<Notice> said = new ArrayList<>();
    List<Library> parts =
        given.pieces().stream().map(part -> oriented(target, part, notices)).toList();
    Library library =
        parts.equals(given.pieces())
            ? given
            : given.parts().isEmpty() ? parts.get(0) : Library.joined(given.file(), parts);
    check(target, library);
    List<Coverage.Placed> placed =
        parts.stream().flatMap(part -> onBands(target, part, said::add)).toList();
    said.stream().distinct().limit(NOTICES_OF_PARTS).forEach(notices);
    Coverage coverage = new Coverage(target, library, placed, notices);
    return new Alignment(
        coverage.bands(), Endmembers.of(library.names(), coverage.spectra()), library.metadata());
  }

  private static Stream<Coverage.Placed> onBands(
      BandSet target, Library part, Consumer<Notice> notices) {
    if (part.wavelengths().known() && target.wavelengths().known()) {
      double[] own = BandUnits.centresOn(target, part, notices);
      return placed(
          Pairing.byNominalCentre(target, part.wavelengths())
              .map(rows -> pick(part, rows))
              .orElseGet(() -> byWavelength(target, part, own, notices)),
          target.usedWavelengths().inNanometres().centres(),
          part,
          own);
    }
    int[] rows =
        Pairing.withoutWavelengths(
            target,
            part.bandNames(),
            part.wavelengths(),
            part.file().name(),
            () -> byNumber(target, part));
    return placed(
        pick(part, rows),
        Arrays.stream(rows).mapToDouble(row -> row < 0 ? Double.NaN : row).toArray(),
        part,
        IntStream.range(0, part.bands()).asDoubleStream().toArray());
  }

  private static Stream<Coverage.Placed> placed(
      double[][] values, double[] wanted, Library part, double[] places) {
    return IntStream.range(0, values.length)
        .mapToObj(j -> new Coverage.Placed(values[j], wanted, part.spectra()[j], places));
  }

  /** The library as the image shows it to be: turned, or with its wavelengths in front. */
  private static Library oriented(BandSet target, Library given, Consumer<Notice> notices) {
    Library library = given;
    if (!given.labelled() && countFits(target, given.spectra().length)) {
      if (countFits(target, given.bands())) {
        throw given
            .file()
            .refuse(
                "its rows and its columns could both be the spectra. Save it as a table with a first column 'band', and a name above each spectrum");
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
                "its first spectrum could be a list of wavelengths. Save it as a table whose header says 'wavelength', or names each material");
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

  /** The library's values at some of its bands; -1 gives a missing value. */
  private static double[][] pick(Library library, int[] rows) {
    return Arrays.stream(library.spectra())
        .map(s -> Arrays.stream(rows).mapToDouble(row -> row < 0 ? Double.NaN : s[row]).toArray())
        .toArray(double[][]::new);
  }

  private static int[] byNumber(BandSet target, Library library) {
    int[] used = target.used();
    int[] numbers = library.bandNumbers();
    if (library.bands() == target.total()) {
      return used;
    }
    // Numbers that merely count the rows say nothing about which of the image's bands these are.
    boolean naming =
        numbers.length > 0
            && numbers[0] >= 1
            && numbers[numbers.length - 1] > numbers.length
            && numbers[numbers.length - 1] <= target.total();
    int[] rows = Arrays.stream(used).map(band -> Arrays.binarySearch(numbers, band + 1)).toArray();
    if (naming && Arrays.stream(rows).allMatch(row -> row >= 0)) {
      return rows;
    }
    if (!naming && library.bands() == used.length) {
      return IntStream.range(0, used.length).toArray();
    }
    throw library
        .file()
        .refuse(
            "has "
                + library.bands()
                + " bands, but "
                + target.owner()
                + " has "
                + target.total()
                + (used.length < target.total() ? " (" + used.length + " in use)" : "")
                + (naming
                    ? ". To use the bands that it numbers, give --bands "
                        + BandRanges.format(Arrays.stream(numbers).map(n -> n - 1).toArray())
                    : ". Give spectra with the image's bands, or wavelengths on both sides; --bands chooses among the image's"));
  }

  private static double[][] byWavelength(
      BandSet target, Library library, double[] own, Consumer<Notice> notices) {
    Wavelengths image = target.wavelengths().select(target.used()).inNanometres();
    double[] all = target.wavelengths().inNanometres().centres();

    // Position first: two detectors can have a band at the same wavelength.
    if (same(own, all)) {
      return pick(library, target.used());
    }
    if (same(own, image.centres())) {
      return library.spectra();
    }
    if (Arrays.stream(own).allMatch(wavelength -> Resampling.indexOf(all, wavelength) >= 0)
        && own.length > all.length / 2) {
      return pick(
          library,
          Arrays.stream(image.centres()).mapToInt(w -> Resampling.indexOf(own, w)).toArray());
    }
    boolean gaussian = image.widths().length > 0;
    notices.accept(
        Notice.note(
            "resampled",
            "Resampling "
                + library.file().name()
                + " from "
                + own.length
                + " bands to the image's, "
                + (image.flat()
                    ? "as the mean over each band."
                    : gaussian ? "with Gaussian responses." : "by linear interpolation.")));
    return new Resampling(own).apply(library.spectra(), image);
  }

  private static boolean same(double[] a, double[] b) {
    return a.length == b.length
        && IntStream.range(0, a.length)
            .allMatch(i -> Math.abs(a[i] - b[i]) <= Resampling.SAME_NANOMETRES);
  }
}
