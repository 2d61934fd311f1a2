package io.unmix.internal.library;

import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Wavelengths;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A library on the bands of an image.
 *
 * @param bands the used bands that the library covers
 */
public record Alignment(int[] bands, Endmembers endmembers) {
  /** Matches by wavelength if both sides have them, else by band number or position. */
  public static Alignment of(BandSet target, Library given, Consumer<String> notices) {
    boolean sideways =
        !given.labelled()
            && !countFits(target, given.bands())
            && countFits(target, given.spectra().length);
    Library library = sideways ? given.transposed() : given;
    if (library.spectra().length > Limits.LIBRARY_SPECTRA) {
      throw library
          .file()
          .refuse(
              library.spectra().length + " spectra is past the limit of " + Limits.LIBRARY_SPECTRA);
    }
    double[][] spectra =
        library.wavelengths().known() && target.wavelengths().known()
            ? byWavelength(target, library, notices)
            : pick(library, byNumber(target, library));
    int[] covered =
        IntStream.range(0, target.used().length)
            .filter(b -> Arrays.stream(spectra).allMatch(spectrum -> Math.abs(spectrum[b]) < 1e30))
            .toArray();
    if (covered.length == 0) {
      throw library
          .file()
          .refuse(
              "covers none of the bands of "
                  + target.owner()
                  + ". Check its wavelengths, and that no spectrum is empty");
    }
    int[] kept = Arrays.stream(covered).map(b -> target.used()[b]).toArray();
    if (kept.length < target.used().length) {
      int[] lost =
          Arrays.stream(target.used()).filter(b -> Arrays.binarySearch(kept, b) < 0).toArray();
      notices.accept(
          "Leaving out "
              + lost.length
              + " band(s) that "
              + library.file().name()
              + " does not cover: "
              + BandRanges.format(lost)
              + ".");
    }
    double[][] columns = Spectra.select(Spectra.transpose(spectra), covered);
    return new Alignment(kept, Endmembers.of(library.names(), Spectra.transpose(columns)));
  }

  /** A copy of the spectra, one per row, on some of these bands. */
  public double[][] spectraOn(int[] some) {
    return Spectra.transpose(
        Spectra.select(
            Spectra.transpose(endmembers.spectra()),
            Arrays.stream(some).map(band -> Arrays.binarySearch(bands, band)).toArray()));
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
                    : ". Give spectra with the image's bands, or wavelengths on both sides"));
  }

  private static double[][] byWavelength(
      BandSet target, Library library, Consumer<String> notices) {
    Wavelengths image = target.wavelengths().select(target.used()).inNanometres();
    double[] all = target.wavelengths().inNanometres().centres();
    double[] own = library.wavelengths().inNanometres().centres();
    // Position first: two detectors can have a band at the same wavelength.
    if (same(own, all)) {
      return pick(library, target.used());
    }
    if (same(own, image.centres())) {
      return library.spectra();
    }
    if (Arrays.stream(own).allMatch(wavelength -> indexOf(all, wavelength) >= 0)
        && own.length > all.length / 2) {
      return pick(library, Arrays.stream(image.centres()).mapToInt(w -> indexOf(own, w)).toArray());
    }
    boolean gaussian = image.widths().length > 0;
    notices.accept(
        "Resampling "
            + library.file().name()
            + " from "
            + own.length
            + " bands to the image's, "
            + (gaussian ? "with Gaussian responses." : "by linear interpolation."));
    Resampling resampling = new Resampling(own);
    double[][] spectra = new double[library.spectra().length][image.centres().length];
    for (int i = 0; i < spectra.length; i++) {
      double[] spectrum =
          Arrays.stream(library.spectra()[i])
              .map(v -> Math.abs(v) < 1e30 ? v : Double.NaN)
              .toArray();
      Arrays.setAll(
          spectra[i],
          b -> resampling.value(spectrum, image.centres()[b], gaussian ? image.widths()[b] : 0));
    }
    return spectra;
  }

  private static boolean same(double[] a, double[] b) {
    return a.length == b.length
        && IntStream.range(0, a.length)
            .allMatch(i -> Math.abs(a[i] - b[i]) <= Resampling.SAME_NANOMETRES);
  }

  private static int indexOf(double[] wavelengths, double wanted) {
    return IntStream.range(0, wavelengths.length)
        .filter(i -> Math.abs(wavelengths[i] - wanted) <= Resampling.SAME_NANOMETRES)
        .findFirst()
        .orElse(-1);
  }
}
