package io.unmix.internal.library;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Resampling;
import io.unmix.internal.math.bands.Wavelengths;
import java.util.Arrays;
import java.util.function.Consumer;

/** Brings a library's band positions to the scale of an image's: lengths or wavenumbers. */
final class BandUnits {
  /** No sensor of reflected light has bands past this many nanometres. */
  private static final double LONGEST_REFLECTIVE = 2600;

  /** Infrared spectra reach past this in cm-1, and spectra of reflected light seldom do in nm. */
  private static final double LEAST_OF_INFRARED_WAVENUMBERS = 3400;

  private BandUnits() {}

  /** The library's centres, comparable with those of {@code image.inNanometres()}. */
  static double[] centresOn(BandSet target, Library library, Consumer<Notice> notices) {
    Wavelengths own = library.wavelengths();
    Wavelengths image = target.wavelengths();
    if (own.lengths() && image.lengths()) {
      if (own.unit().isEmpty()
          && Axes.peak(own.centres()) > LEAST_OF_INFRARED_WAVENUMBERS
          && Axes.peak(image.inNanometres().centres()) < LONGEST_REFLECTIVE) {
        throw library
            .file()
            .refuse("its bands could be in nanometres or wavenumbers. Label them 'nm' or 'cm-1'");
      }
      return own.inNanometres().centres();
    }
    if (!own.lengths() && !image.lengths()) {
      return own.convertible() && image.convertible() ? own.on(image) : own.centres();
    }
    Wavelengths lengths = own.lengths() ? own : image;
    Wavelengths numbers = own.lengths() ? image : own;
    String unstated = own.lengths() ? library.file().name() : target.owner();
    if (!lengths.hasUnit() && (!numbers.convertible() || areOnScaleOf(lengths, numbers))) {
      notices.accept(
          Notice.note(
              "band-unit",
              unstated + " names no unit for its bands; taking it for " + numbers.unit() + "."));
      return own.centres();
    }
    if (!numbers.convertible()) {
      throw library
          .file()
          .refuse(
              "cannot be compared with "
                  + target.owner()
                  + ": one has Raman shifts, and the other wavelengths");
    }
    notices.accept(
        Notice.note(
            "band-unit",
            "Converting the bands of "
                + library.file().name()
                + (own.lengths()
                    ? " from wavelengths to " + image.unit()
                    : " from " + own.unit() + " to nanometres")
                + "."));
    return own.on(image);
  }

  /**
   * Whether positions without a unit are the other side's own, or overlap them as no light does.
   */
  private static boolean areOnScaleOf(Wavelengths unstated, Wavelengths numbers) {
    double[] centres = unstated.centres();
    double[] others = numbers.centres();
    long shared = Arrays.stream(centres).filter(c -> Resampling.indexOf(others, c) >= 0).count();
    return (shared == Math.min(centres.length, others.length)
            && 2 * shared > Math.max(centres.length, others.length))
        || (Axes.peak(centres) > LONGEST_REFLECTIVE
            && within(centres, others) > within(unstated.on(numbers), others));
  }

  private static long within(double[] centres, double[] range) {
    double least = Arrays.stream(range).min().orElse(0);
    double most = Axes.peak(range);
    return Arrays.stream(centres).filter(c -> c >= least && c <= most).count();
  }
}
