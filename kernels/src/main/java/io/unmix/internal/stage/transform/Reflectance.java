package io.unmix.internal.stage.transform;

import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;

/** Refuses other units where a method needs reflectance from 0 to 1. */
public final class Reflectance {
  private static final double BRIGHTEST = 1.5;
  private static final double DARKEST = 0.002;

  private Reflectance() {}

  /** What in some settings needs reflectance, in words for a message. */
  public static Optional<String> neededBy(Settings settings) {
    TransformOptions.Name name = settings.get(TransformOptions.TRANSFORM);
    return Optional.of(name)
        .filter(
            chosen ->
                chosen == TransformOptions.Name.HAPKE || chosen == TransformOptions.Name.ABSORBANCE)
        .map(chosen -> settings.message("%s %s", TransformOptions.TRANSFORM, Words.of(chosen)));
  }

  /** Checks an image for a method. */
  public static void require(String method, Survey survey) {
    contradictedBy(survey.probe())
        .ifPresent(
            usual -> {
              throw survey
                  .pixels()
                  .refuse(
                      method
                          + " needs reflectance from 0 to 1, and its values are around "
                          + Words.rounded(usual, 2)
                          + ". --scale gives the factor, as in --scale 0.0001");
            });
  }

  /** Checks given spectra for a method, and names the option that scales them. */
  public static void require(
      String method, double[][] spectra, Settings settings, Option<?> scale) {
    String other =
        neededBy(settings).isEmpty()
            ? ""
            : settings.message(
                ". If the spectra are transformed already, give %s transformed",
                TransformOptions.SPECTRA_UNITS);
    contradictedBy(spectra)
        .ifPresent(
            usual -> {
              throw settings.refusal(
                  "%s needs reflectance from 0 to 1, and the library's values are around %s. %s gives the factor, such as 0.0001, as --scale does for the image%s",
                  method, Words.rounded(usual, 2), scale, other);
            });
  }

  /** The usual value of some spectra, if that shows them not to be reflectance. */
  public static OptionalDouble contradictedBy(double[][] spectra) {
    double[] levels =
        Arrays.stream(spectra)
            .mapToDouble(
                spectrum -> Arrays.stream(spectrum).sorted().toArray()[spectrum.length * 3 / 4])
            .sorted()
            .toArray();
    double usual = levels[levels.length / 2];
    return usual > BRIGHTEST || levels[levels.length - 1] < DARKEST
        ? OptionalDouble.of(usual)
        : OptionalDouble.empty();
  }

  /** The share of some values that a transform clips by more than noise would explain. */
  public static double clippedShare(Transform transform, double[][] spectra) {
    double least =
        transform instanceof Absorbance ? Absorbance.FLOOR : transform instanceof Hapke ? -0.02 : 0;
    double most = transform instanceof Hapke ? 1.02 : Double.POSITIVE_INFINITY;
    return transform.equals(Transform.NONE)
        ? 0
        : Arrays.stream(spectra)
            .flatMapToDouble(Arrays::stream)
            .map(value -> value < least || value > most ? 1 : 0)
            .average()
            .orElse(0);
  }
}
