package io.unmix.internal.recipe;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Reflectance;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Brings given spectra to the scale of the image, or refuses them. It first puts them all in one
 * unit ({@link LibraryUnits}), and then finds the factor that they share. A factor that the user
 * states is the last word.
 */
final class Scaling {
  /** Shade and slopes make an image at most this many times darker or brighter than its spectra. */
  private static final double LIGHTING = 4;

  /** A power of 100 is the factor between two scales only if it is right within this. */
  private static final double ROUND = 1.6;

  /** Beyond this, the measured factor replaces a power of 100 if it is better at all. */
  private static final double CLEARLY = 2.2;

  private Scaling() {}

  /** Refuses given spectra that are not in the units which the transform needs. */
  static void requireReflectance(Endmembers given, Settings settings) {
    Reflectance.neededBy(settings)
        .ifPresent(
            method -> {
              double[] brightest =
                  Arrays.stream(given.spectra())
                      .max(Comparator.comparingDouble(Brightness::level))
                      .orElseThrow();
              Reflectance.require(
                  method, new double[][] {brightest}, settings, LibraryOptions.SCALE);
            });
  }

  /** For a fit. With {@code oneScale}, the method needs the image's scale, as a sum of one does. */
  static Materials settle(
      Materials given, Survey survey, boolean oneScale, Settings settings, Stages stages) {
    if (isSettled(given, survey, settings)) {
      return given;
    }
    Brightness image = new Brightness(survey.probe());
    List<String> origins = origins(given);

    boolean absolute = oneScale || settings.get(AbundanceOptions.SUM_TO_ONE);
    boolean compared =
        absolute || AbundanceOptions.rescales(settings) || given.endmembers().grouped();
    // Abundances that are not compared are multiples of spectra, whose sizes are the user's choice.
    LibraryUnits units =
        new LibraryUnits(given.endmembers(), origins, !compared || isModel(settings), image);
    Optional<String> doubt = compared || units.differ() ? units.doubt() : Optional.empty();
    settings.refuseIf(
        compared && doubt.isPresent(),
        "%s. Put the spectra on the image's scale, or give %s once for each file; 1 keeps a file as it is",
        doubt.orElse(""),
        LibraryOptions.SCALE);
    if (doubt.isPresent() || !(absolute || units.differ())) {
      return given;
    }
    double[][] spectra = units.times(units.factors());
    DoubleSupplier common =
        () ->
            absolute
                ? commonFactor(spectra, units.level(), image, origins.get(0), settings)
                : Brightness.nearestUnit(image.ratioTo(spectra));
    return scaled(given, units, common, settings, stages);
  }

  /** For spectra that few pixels hold, so that only the size of the values tells their scale. */
  static Materials ofTargets(Materials given, Survey survey, Settings settings, Stages stages) {
    if (isSettled(given, survey, settings)) {
      return given;
    }
    Brightness image = new Brightness(survey.probe());
    LibraryUnits units =
        new LibraryUnits(given.endmembers(), origins(given), isModel(settings), image);
    return scaled(given, units, () -> byValues(units.level(), image.level()), settings, stages);
  }

  /** A transform either needs reflectance from 0 to 1, or removes the scale. */
  private static boolean isSettled(Materials given, Survey survey, Settings settings) {
    return given.origins().stream().allMatch(GivenSpectra.IMAGE::equals)
        || survey.brightness() == 0
        || settings.has(LibraryOptions.SCALE)
        || settings.changes(TransformOptions.TRANSFORM);
  }

  private static boolean isModel(Settings settings) {
    return Stream.of(
            LibraryOptions.ENDMEMBERS,
            LibraryOptions.LIBRARY,
            LibraryOptions.FIXED,
            LibraryOptions.TARGETS)
        .noneMatch(settings::has);
  }

  /** The spectra after the fixed ones were found in the image. */
  private static List<String> origins(Materials given) {
    return IntStream.range(0, given.origins().size())
        .mapToObj(
            j ->
                given.fixed() > 0 && j >= given.fixed()
                    ? GivenSpectra.IMAGE
                    : given.origins().get(j))
        .toList();
  }

  /** The factor between the units that two levels suggest. */
  private static double byValues(double spectra, double image) {
    return Brightness.areAlike(spectra, image)
            || Brightness.isDarkBeside(Math.min(spectra, image), Math.max(spectra, image))
                && Brightness.unit(Math.min(spectra, image)) > 0
        ? 1
        : Math.pow(100, Brightness.unit(image) - Brightness.unit(spectra));
  }

  /** The factor from spectra that are all in one unit to the image. */
  private static double commonFactor(
      double[][] spectra, double level, Brightness image, String origin, Settings settings) {
    double ratio = image.ratioTo(spectra);
    double byValues = byValues(level, image.level());
    double byPixels = Brightness.nearestUnit(ratio);
    // Of the two, the smaller change is the likely one.
    boolean nearer = Brightness.distance(byValues, 1) < Brightness.distance(byPixels, 1);
    double likely = nearer ? byValues : byPixels;
    double other = nearer ? byPixels : byValues;
    double factor =
        other != likely && isBetter(other, likely, Brightness.BETTER, spectra, image)
            ? other
            : likely;
    double off = Brightness.distance(ratio, factor);
    boolean foreign = factor != 1;
    // The further the measured ratio is from a unit, the less it has to gain to replace that.
    double gain = !foreign || off < CLEARLY ? Brightness.BETTER : off < LIGHTING ? 1 : 0;
    if (off < (foreign ? ROUND : LIGHTING) || !isBetter(ratio, factor, gain, spectra, image)) {
      return factor;
    }
    if (Brightness.distance(ratio, 1) < LIGHTING) {
      return 1;
    }
    // Fractions that are rescaled need the scale only roughly.
    settings.refuseIf(
        off >= LIGHTING || !AbundanceOptions.rescales(settings),
        "the image's values are about %s times those of %s. Give the exact factor with %s, or correct the image with --scale and --offset; spectra in the numbers that its file stores need --scale 1 --offset 0. If the scales agree, the image is mostly of other materials",
        Words.rounded(ratio, 2),
        origin,
        LibraryOptions.SCALE);
    return Double.parseDouble(Words.rounded(ratio, 2));
  }

  private static boolean isBetter(
      double factor, double than, double gain, double[][] spectra, Brightness image) {
    return gain * image.mismatch(spectra, factor) < image.mismatch(spectra, than);
  }

  /** Spectra from the image set the common factor, and otherwise {@code common} gives it. */
  private static Materials scaled(
      Materials given,
      LibraryUnits units,
      DoubleSupplier common,
      Settings settings,
      Stages stages) {
    int drawn = origins(given).indexOf(GivenSpectra.IMAGE);
    double[] own = units.factors();
    double[] factors = Spectra.scaled(own, drawn < 0 ? common.getAsDouble() : 1 / own[drawn]);
    for (double factor : Arrays.stream(factors).distinct().filter(each -> each != 1).toArray()) {
      List<String> names =
          IntStream.range(0, factors.length)
              .filter(j -> factors[j] == factor)
              .mapToObj(
                  j -> "'" + given.endmembers().names().get(j) + "' of " + given.origins().get(j))
              .toList();
      stages.note(
          "library-scaled",
          settings.message(
              "Multiplying %s by %s, to the image's scale. %s gives another factor.",
              Words.listed(names, 1), Words.rounded(factor, 2), LibraryOptions.SCALE));
    }
    return given.with(units.times(factors));
  }
}
