package io.unmix.internal.alignment;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Pairs bands where at least one side has no wavelengths. It gives, by used band of the image, the
 * place among the spectra's used bands, or a negative number.
 */
final class NamePairing {
  private NamePairing() {}

  /**
   * By name, or else by position if neither side says anything against that.
   *
   * @throws BadInputException if the two sides disagree
   */
  static int[] of(BandSet spectra, BandSet image) {
    List<String> names = spectra.usedNames();
    Wavelengths wavelengths = spectra.usedWavelengths();
    String owner = spectra.owner();
    Optional<int[]> named =
        byName(image, names, owner)
            .or(() -> byColour(BandName.keys(image.usedNames()), BandName.colours(wavelengths)));
    if (named.isPresent()) {
      return named.get();
    }
    if (tells(image.usedNames()) && tells(names)) {
      throw disagreement(image, names, owner);
    }
    int[] rows = byPosition(spectra, image);
    double[] own = order(image.usedWavelengths(), image.usedNames());
    double[] theirs = order(wavelengths, names);
    // Against wavelengths, an image that says nothing is taken to run from short to long ones.
    boolean comparable = theirs.length > 0 && (own.length > 0 || wavelengths.lengths());
    long against =
        IntStream.range(1, comparable ? rows.length : 0)
            .filter(b -> rows[b - 1] >= 0 && rows[b] >= 0)
            .filter(
                b ->
                    (own.length == 0 || own[b] > own[b - 1])
                        != (theirs[rows[b]] > theirs[rows[b - 1]]))
            .count();
    // Detectors overlap in a few bands.
    if (against > rows.length / 20) {
      throw new BadInputException(
          "the bands of "
              + owner
              + " may be in another order than those of "
              + image.owner()
              + ". Give wavelengths on both sides, with --wavelengths for the image");
    }
    return rows;
  }

  private static int[] byPosition(BandSet spectra, BandSet image) {
    if (spectra.total() == image.total()) {
      return spectra.placesOf(image.used());
    }
    int count = image.used().length;
    if (spectra.used().length != count || (count < spectra.total() && count < image.total())) {
      throw BandMatch.mismatch(
          spectra,
          image,
          "Without wavelengths on both sides, the bands must be the same; --bands chooses among the image's");
    }
    return IntStream.range(0, count).toArray();
  }

  /** Numbers that rise with the bands' wavelengths; none if nothing shows their order. */
  private static double[] order(Wavelengths wavelengths, List<String> names) {
    if (wavelengths.lengths()) {
      return wavelengths.centres();
    }
    double[] order = BandName.order(names);
    // A sensor's codes need not follow the wavelengths, so only shuffled ones say anything.
    boolean plain =
        all(BandName.keys(names), BandName::isCode)
            && IntStream.range(1, order.length).allMatch(b -> order[b] > order[b - 1]);
    return plain ? new double[0] : order;
  }

  private static boolean tells(List<String> names) {
    List<String> keys = BandName.keys(names);
    return !keys.isEmpty() && !merelyCount(keys);
  }

  private static Optional<int[]> byColour(List<String> own, List<String> theirs) {
    return Optional.of(rows(own, theirs))
        .filter(
            rows ->
                BandMatch.paired(rows) > 1
                    && BandMatch.paired(rows) == Math.min(rows.length, theirs.size()));
  }

  /** Nothing if the names of the two sides cannot be compared. */
  private static Optional<int[]> byName(BandSet image, List<String> names, String owner) {
    List<String> theirs = BandName.keys(names);
    List<String> own = BandName.keys(image.usedNames());
    if (theirs.isEmpty()) {
      return Optional.empty();
    }
    if (all(theirs, BandName::isColour) && !all(own, BandName::isColour)) {
      Optional<int[]> rows = byColour(BandName.colours(image.usedWavelengths()), theirs);
      if (rows.isPresent()) {
        return rows;
      }
    }
    if (own.isEmpty()) {
      return Optional.empty();
    }
    int[] rows = rows(own, theirs);
    if (BandMatch.paired(rows) == own.size()) {
      return Optional.of(rows);
    }
    if (merelyCount(own) || merelyCount(theirs)) {
      return Optional.empty();
    }
    if (BandMatch.paired(
            rows(BandName.plain(image.names()).stream().map(BandName::key).toList(), theirs))
        == theirs.size()) {
      return Optional.of(rows);
    }
    if (BandMatch.paired(rows) == 0) {
      return Optional.empty();
    }
    throw disagreement(image, names, owner);
  }

  private static BadInputException disagreement(BandSet image, List<String> names, String owner) {
    return new BadInputException(
        "the bands of "
            + image.owner()
            + " are "
            + Words.listed(image.usedNames())
            + ", and those of "
            + owner
            + " are "
            + Words.listed(names)
            + ". Give the same bands the same names, or give wavelengths on both sides, with --wavelengths for the image");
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

  private static boolean all(List<String> keys, Predicate<String> kind) {
    return !keys.isEmpty() && keys.stream().allMatch(kind);
  }

  /** Whether names such as refl_1 and refl_2 differ in nothing but their numbers. */
  private static boolean merelyCount(List<String> keys) {
    return !all(keys, BandName::isCode)
        && keys.stream().map(key -> key.replaceAll("[\\d.]", "")).distinct().count() == 1;
  }
}
