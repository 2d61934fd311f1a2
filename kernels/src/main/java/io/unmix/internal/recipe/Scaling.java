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
    double[] factors = units.factors();
    double[][] spectra = times(given.endmembers().spectra(), factors);
    double common =
        origins.contains(GivenSpectra.IMAGE)
            ? 1 / factors[origins.indexOf(GivenSpectra.IMAGE)]
            : absolute
                ? commonFactor(spectra, units.level(), image, origins.get(0), settings)
                : nearestUnit(image.ratioTo(spectra));
    return scaled(given, Spectra.scaled(factors, common), settings, stages);
  }

  /** For spectra that few pixels hold, so that only the size of the values tells their scale. */
  static Materials ofTargets(Materials given, Survey survey, Settings settings, Stages stages) {
    if (isSettled(given, survey, settings)) {
      return given;
    }
    Brightness image = new Brightness(survey.probe());
    LibraryUnits units =
        new LibraryUnits(given.endmembers(), given.origins(), isModel(settings), image);
    double[] factors = units.factors();
    int drawn = given.origins().indexOf(GivenSpectra.IMAGE);
    double common = drawn < 0 ? byValues(units.level(), image.level()) : 1 / factors[drawn];
    return scaled(given, Spectra.scaled(factors, common), settings, stages);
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

  static double nearestUnit(double ratio) {
    return Math.pow(100, Math.max(-2, Math.min(2, Math.rint(Math.log10(ratio) / 2))));
  }

  /** The factor from spectra that are all in one unit to the image. */
  private static double commonFactor(
      double[][] spectra, double level, Brightness image, String origin, Settings settings) {
    double ratio = image.ratioTo(spectra);
    double byValues = byValues(level, image.level());
    double byPixels = nearestUnit(ratio);
    boolean nearer = Brightness.distance(byValues, 1) < Brightness.distance(byPixels, 1);
    double likely = nearer ? byValues : byPixels;
    double other = nearer ? byPixels : byValues;
    double factor = other != likely && isBetter(other, likely, 2, spectra, image) ? other : likely;
    double off = Brightness.distance(ratio, factor);
    boolean foreign = factor != 1;
    double gain = !foreign || off < CLEARLY ? 2 : off < LIGHTING ? 1 : 0;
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

  static double[][] times(double[][] spectra, double[] factors) {
    return IntStream.range(0, spectra.length)
        .mapToObj(j -> Spectra.scaled(spectra[j], factors[j]))
        .toArray(double[][]::new);
  }

  private static Materials scaled(
      Materials given, double[] factors, Settings settings, Stages stages) {
    for (double factor : Arrays.stream(factors).distinct().filter(own -> own != 1).toArray()) {
      int[] some = IntStream.range(0, factors.length).filter(j -> factors[j] == factor).toArray();
      stages.note(
          "library-scaled",
          settings.message(
              "Multiplying '%s' of %s%s by %s, to the image's scale. %s gives another factor.",
              given.endmembers().names().get(some[0]),
              given.origins().get(some[0]),
              some.length > 1 ? " and " + (some.length - 1) + " more" : "",
              Words.rounded(factor, 2),
              LibraryOptions.SCALE));
    }
    return given.with(times(given.endmembers().spectra(), factors));
  }
}
