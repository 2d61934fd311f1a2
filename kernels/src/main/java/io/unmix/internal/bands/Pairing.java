package io.unmix.internal.bands;

import io.unmix.error.BadInputException;
import io.unmix.internal.linalg.Spectra;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Pairs the bands of a multispectral image with those of some spectra. It gives, by used band of
 * the image, the spectra's band or -1.
 */
public final class Pairing {
  private static final int LISTED = 16;

  /** A sensor with more bands samples the spectrum so densely that it can be interpolated. */
  private static final int FEW_BANDS = 16;

  /** Tables give the centre of a narrow band to about so many nanometres. */
  private static final double NOMINAL = 10;

  private Pairing() {}

  /**
   * By name. Nothing if the names of the two sides cannot be compared.
   *
   * @param owner what has the spectra
   * @throws BadInputException if they disagree
   */
  public static Optional<int[]> byName(BandSet image, List<String> names, String owner) {
    List<String> theirs = BandName.keys(names);
    List<String> own = BandName.keys(image.usedNames());
    if (theirs.isEmpty()) {
      return Optional.empty();
    }
    if (all(theirs, BandName::isColour) && !all(own, BandName::isColour)) {
      int[] rows = rows(BandName.colours(image.usedWavelengths()), theirs);
      if (found(rows) > 1 && found(rows) == Math.min(rows.length, theirs.size())) {
        return Optional.of(rows);
      }
    }
    if (own.isEmpty()) {
      return Optional.empty();
    }
    int[] rows = rows(own, theirs);
    if (found(rows) == own.size()) {
      return Optional.of(rows);
    }
    if (merelyCount(own) || merelyCount(theirs)) {
      return Optional.empty();
    }
    if (found(rows(image.names().stream().map(BandName::key).toList(), theirs)) == theirs.size()) {
      return Optional.of(rows);
    }
    if (found(rows) == 0
        && (all(own, BandName::isCode) != all(theirs, BandName::isCode)
            || all(own, BandName::isColour) != all(theirs, BandName::isColour))) {
      return Optional.empty();
    }
    throw new BadInputException(
        "the bands of "
            + image.owner()
            + " are "
            + listed(image.usedNames())
            + ", and those of "
            + owner
            + " are "
            + listed(names)
            + ". Give the same bands the same names, or give wavelengths on both sides");
  }

  /** The warning for names that could not be compared, if both sides have some. */
  public static Optional<String> doubt(BandSet image, List<String> names, String owner) {
    return Optional.of(
            "The bands of "
                + image.owner()
                + " ("
                + listed(image.usedNames())
                + ") are paired with those of "
                + owner
                + " ("
                + listed(names)
                + ") in their order, since the names cannot be compared.")
        .filter(
            text ->
                Stream.of(image.usedNames(), names)
                    .map(BandName::keys)
                    .noneMatch(keys -> keys.isEmpty() || merelyCount(keys)));
  }

  /**
   * By wavelength, if the spectra were measured in the image's own broad bands and only quote their
   * centres otherwise. Interpolating those would mix neighbouring bands, and lose the outer ones.
   */
  public static Optional<int[]> byNominalCentre(BandSet image, Wavelengths spectra) {
    Wavelengths bands = image.usedWavelengths().inNanometres();
    double[] own = spectra.inNanometres().centres();
    if (!bands.lengths()
        || !spectra.lengths()
        || bands.widths().length == 0
        || Math.max(own.length, bands.centres().length) > FEW_BANDS) {
      return Optional.empty();
    }
    int[] rows = new int[bands.centres().length];
    for (int band = 0; band < rows.length; band++) {
      int row = nearest(own, bands.centres()[band]);
      boolean within =
          Math.abs(own[row] - bands.centres()[band]) <= Math.max(NOMINAL, bands.widths()[band] / 2);
      rows[band] = within && nearest(bands.centres(), own[row]) == band ? row : -1;
    }
    return Optional.of(rows).filter(all -> found(all) == Math.min(all.length, own.length));
  }

  private static int nearest(double[] centres, double wanted) {
    return Spectra.argmax(
        Arrays.stream(centres).map(centre -> -Math.abs(centre - wanted)).toArray());
  }

  private static int[] rows(List<String> own, List<String> theirs) {
    // Where each side has one near infrared, it is the same band under either name.
    boolean one =
        Stream.of(own, theirs).noneMatch(keys -> keys.containsAll(List.of("nir", "nir08")));
    UnaryOperator<String> spelled = key -> one && key.equals("nir08") ? "nir" : key;
    return own.stream()
        .map(spelled)
        .mapToInt(theirs.stream().map(spelled).toList()::indexOf)
        .toArray();
  }

  private static long found(int[] rows) {
    return Arrays.stream(rows).filter(row -> row >= 0).count();
  }

  private static boolean all(List<String> keys, Predicate<String> kind) {
    return !keys.isEmpty() && keys.stream().allMatch(kind);
  }

  /** Whether names such as refl_1 and refl_2 differ in nothing but their numbers. */
  private static boolean merelyCount(List<String> keys) {
    return !all(keys, BandName::isCode)
        && keys.stream().map(key -> key.replaceAll("[\\d.]", "")).distinct().count() == 1;
  }

  private static String listed(List<String> names) {
    return String.join(", ", names.subList(0, Math.min(LISTED, names.size())))
        + (names.size() > LISTED ? ", ..." : "");
  }
}
