package io.unmix.internal.library;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.Wavelengths;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Finds the wavelengths that a script has stacked before or after the spectra of a matrix. */
public final class StackedAxis {
  private StackedAxis() {}

  /** The library with them as its wavelengths, if it has such. */
  public static Library removed(Library matrix, Consumer<Notice> notices) {
    double[][] spectra = matrix.spectra();
    for (int axis : List.of(0, spectra.length - 1)) {
      double peak =
          IntStream.range(0, spectra.length)
              .filter(i -> i != axis)
              .mapToDouble(i -> Axes.peak(spectra[i]))
              .max()
              .orElse(0);
      Wavelengths known = matrix.wavelengths();
      if (known.known()
          ? peak > 0 && Arrays.equals(spectra[axis], known.centres())
          : Axes.standsOut(spectra[axis], peak)) {
        notices.accept(
            Notice.note(
                "band-axis",
                "Taking the "
                    + (axis == 0 ? "first" : "last")
                    + " spectrum of "
                    + matrix.file().name()
                    + " for the wavelengths of the others."));
        return matrix.withWavelengthsFrom(axis);
      }
    }
    return matrix;
  }
}
