package io.unmix.internal.scene;

import io.unmix.internal.linalg.Spectra;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Where the bands of an image or a library lie. Either array is empty if it is not known.
 *
 * @param centres the band centres, in the file's own unit and order
 * @param widths their full widths at half maximum
 * @param unit as the file names it, or empty
 */
public record Wavelengths(double[] centres, double[] widths, String unit) implements Serializable {
  /** Nothing is known. */
  public static final Wavelengths NONE = new Wavelengths(new double[0], new double[0], "");

  /** No optical sensor has bands below this many nanometres, or above this many micrometres. */
  private static final double SMALLEST_NANOMETRES = 100;

  private static final Pattern MICROMETRES = Pattern.compile("micro.*|[uµμ]m");
  private static final Pattern OTHER_SCALE = Pattern.compile("wavenumber.*|.*cm.*|[gm]hz");

  /** Whether the centres are known. */
  public boolean known() {
    return centres.length > 0;
  }

  /** Whether the centres are lengths, as opposed to wavenumbers or frequencies. */
  public boolean lengths() {
    return known() && !OTHER_SCALE.matcher(unit.toLowerCase(Locale.ROOT)).matches();
  }

  /** The same in nanometres. Sizes decide between nm and µm, since files often misname the unit. */
  public Wavelengths inNanometres() {
    if (!lengths()) {
      return this;
    }
    double largest = centres[Spectra.argmax(centres)];
    String name = unit.toLowerCase(Locale.ROOT);
    boolean micrometres =
        largest < SMALLEST_NANOMETRES
            || (MICROMETRES.matcher(name).matches() && largest < 3 * SMALLEST_NANOMETRES);
    double factor = micrometres ? 1e3 : 1;
    if (largest < 1e-4) {
      factor = 1e9;
    } else if (name.startsWith("milli") || name.equals("mm")) {
      factor = 1e6;
    } else if (name.startsWith("angstrom")) {
      factor = 0.1;
    }
    return new Wavelengths(Spectra.scaled(centres, factor), Spectra.scaled(widths, factor), "nm");
  }

  /** Those of some bands. */
  public Wavelengths select(int[] bands) {
    return new Wavelengths(pick(centres, bands), pick(widths, bands), unit);
  }

  private static double[] pick(double[] values, int[] bands) {
    return values.length == 0 ? values : Arrays.stream(bands).mapToDouble(b -> values[b]).toArray();
  }
}
