package io.unmix.internal.math.bands;

import io.unmix.internal.math.linalg.Spectra;
import java.util.List;
import java.util.Optional;

/**
 * A unit of a spectral axis, as a multiple of one that {@link Wavelengths} knows.
 *
 * @param spellings a pattern
 */
public record SpectralUnit(String spellings, double factor, String base) {
  /** A pattern for the spellings of nanometres and micrometres. */
  public static final String LENGTH = "nm|nanomet(?:er|re)s?|[uµμ]m|micromet(?:er|re)s?|microns?";

  private static final List<SpectralUnit> ALL =
      List.of(
          new SpectralUnit("(?iu)[aå\u212b](ng(str(o|ö|oe)ms?)?)?", 1, "angstrom"),
          new SpectralUnit("(?i)pm|picomet(er|re)s?", 0.01, "angstrom"),
          new SpectralUnit("(?i)mm|millimet(er|re)s?", 1, "mm"),
          new SpectralUnit("(?i)centimet(er|re)s?", 10, "mm"),
          new SpectralUnit("(?i)m|met(er|re)s?", 1e3, "mm"),
          new SpectralUnit("(?i)m\\W{0,2}-1|1 ?/ ?m", 0.01, "cm-1"),
          new SpectralUnit("(?i)kev", 1e3, "eV"),
          new SpectralUnit("meV", 1e-3, "eV"),
          new SpectralUnit("(?i)hz", 1e-9, "GHz"));

  private static Optional<SpectralUnit> named(String unit) {
    return ALL.stream().filter(known -> unit.matches(known.spellings)).findFirst();
  }

  /** Whether a unit is nanometres or micrometres. */
  public static boolean isLength(String unit) {
    return unit.matches("(?i)" + LENGTH);
  }

  /** Whether bands can be placed in this unit. */
  public static boolean isKnown(String unit) {
    return isLength(unit) || Wavelengths.isOtherScale(unit) || named(unit).isPresent();
  }

  /** Bands in a unit as a file spells it. */
  public static Wavelengths of(double[] centres, double[] widths, String unit) {
    return named(unit)
        .map(
            known ->
                new Wavelengths(
                    Spectra.scaled(centres, known.factor),
                    Spectra.scaled(widths, known.factor),
                    known.base))
        .orElse(new Wavelengths(centres, widths, unit));
  }
}
