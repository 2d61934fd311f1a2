package io.unmix.internal.math.bands;

import io.unmix.internal.math.linalg.Spectra;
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
 * @param flat whether a band responds evenly over its width, as a multispectral sensor's filter
 *     nearly does, and not as a Gaussian
 */
public record Wavelengths(double[] centres, double[] widths, String unit, boolean flat)
    implements Serializable {
  /** For bands whose wavelengths are unknown. */
  public static final Wavelengths NONE = new Wavelengths(new double[0], new double[0], "");

  /** The unit of an instrument's axis that may hold wavelengths or wavenumbers. */
  public static final String UNSTATED = "(no unit stated)";

  /** No optical sensor has bands below this many nanometres, or above this many micrometres. */
  private static final double SMALLEST_NANOMETRES = 100;

  private static final Pattern MICROMETRES = Pattern.compile("micro.*|[uµμ]m");
  private static final Pattern OTHER_SCALE =
      Pattern.compile("wave ?number.*|.*cm.*|[tgm]hz|[km]?ev|raman.*");
  private static final double NANOMETRES_PER_CENTIMETRE = 1e7;
  private static final double NANOMETRE_ELECTRONVOLTS = 1239.841984;

  /** The speed of light in nanometres times gigahertz. */
  private static final double LIGHT = 299_792_458;

  /** With Gaussian responses. */
  public Wavelengths(double[] centres, double[] widths, String unit) {
    this(centres, widths, unit, false);
  }

  /** Centres alone, in nanometres or micrometres. */
  public static Wavelengths of(double[] centres) {
    return new Wavelengths(centres.clone(), new double[0], "");
  }

  /** Whether a unit is one of wavenumbers, frequencies or Raman shifts. */
  public static boolean isOtherScale(String unit) {
    return OTHER_SCALE.matcher(unit.toLowerCase(Locale.ROOT)).matches();
  }

  /** Whether the file names a unit. */
  public boolean hasUnit() {
    return !unit.isEmpty() && !unit.equals(UNSTATED);
  }

  /** Whether the centres are known. */
  public boolean known() {
    return centres.length > 0;
  }

  /** Whether the centres are lengths, as opposed to wavenumbers or frequencies. */
  public boolean lengths() {
    return known() && !isOtherScale(unit);
  }

  /**
   * Converts lengths to nanometres. Their size decides between nm and µm, since files often misname
   * the unit.
   */
  public Wavelengths inNanometres() {
    if (!lengths() || unit.equals(UNSTATED)) {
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
    return new Wavelengths(
        Spectra.scaled(centres, factor), Spectra.scaled(widths, factor), "nm", flat);
  }

  /** Whether the centres stand for wavelengths. A Raman shift depends on the laser, so does not. */
  public boolean convertible() {
    return known() && !unit.toLowerCase(Locale.ROOT).startsWith("raman");
  }

  /** The centres on the scale of others: in nanometres, or in their wavenumbers or frequencies. */
  public double[] on(Wavelengths other) {
    double[] own = inNanometres().centres;
    if (lengths() != other.lengths()) {
      double product = lengths() ? other.timesNanometres() : timesNanometres();
      return Arrays.stream(own).map(centre -> product / centre).toArray();
    }
    return lengths() ? own : Spectra.scaled(own, other.timesNanometres() / timesNanometres());
  }

  /** The product of a wavenumber or a frequency in this unit and its wavelength. */
  private double timesNanometres() {
    return switch (unit.toLowerCase(Locale.ROOT)) {
      case "ev" -> NANOMETRE_ELECTRONVOLTS;
      case "kev" -> NANOMETRE_ELECTRONVOLTS / 1e3;
      case "mev" -> NANOMETRE_ELECTRONVOLTS * 1e3;
      case "thz" -> LIGHT / 1e3;
      case "ghz" -> LIGHT;
      case "mhz" -> LIGHT * 1e3;
      default -> NANOMETRES_PER_CENTIMETRE;
    };
  }

  /** The wavelengths of the bands at some indices. */
  public Wavelengths select(int[] bands) {
    return new Wavelengths(pick(centres, bands), pick(widths, bands), unit, flat);
  }

  private static double[] pick(double[] values, int[] bands) {
    return values.length == 0 ? values : Arrays.stream(bands).mapToDouble(b -> values[b]).toArray();
  }
}
