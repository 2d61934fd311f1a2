package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Reflectance;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.function.Consumer;

/** Keeps track of the units of spectra and pixels under a transform. */
final class TransformedSpectra {
  /** Spectra look transformed if they leave this share of the error when taken as such. */
  private static final double FAR_BETTER = 0.3;

  /** A smaller relative error says nothing. */
  private static final double LEAST_ERROR = 0.01;

  private TransformedSpectra() {}

  /** Refuses an image that is not in the units which the transform needs. */
  static void requireReflectance(Survey survey, Settings settings) {
    Reflectance.neededBy(settings).ifPresent(method -> Reflectance.require(method, survey));
  }

  /** Tells the user which figures are in the units of a transform, if there is one. */
  static void noticeUnits(Materials materials, Settings settings, Stages stages) {
    TransformOptions.Name name = settings.get(TransformOptions.TRANSFORM);
    boolean found = materials.origins().isEmpty() || materials.fixed() > 0;
    if (name != TransformOptions.Name.NONE) {
      stages.note(
          "transformed-units",
          "Pixels and spectra are compared in "
              + name.units()
              + ", and so are any error and residual. The spectra are saved in the image's units"
              + (name == TransformOptions.Name.CONTINUUM && found
                  ? ", those that were found without their continuum."
                  : "."));
    }
  }

  /**
   * Refuses spectra of unstated units that suit the image far better if they are not transformed.
   */
  static void requireMeasured(double[][] spectra, Survey survey, Settings settings) {
    if (settings.has(TransformOptions.SPECTRA_UNITS) || Reflectance.neededBy(settings).isEmpty()) {
      return;
    }
    Transform transform = Transform.of(settings, survey.pixels().bandSet());
    double[][] pixels = transform.apply(survey.probe());
    double twice = error(transform.apply(spectra), pixels);
    double once = error(spectra, pixels);
    settings.refuseIf(
        twice > LEAST_ERROR && once < FAR_BETTER * twice,
        "the spectra seem to be in %s already: they leave an error of %s%% as they are, and of %s%% once transformed. Say which they are with %s transformed or %4$s measured",
        settings.get(TransformOptions.TRANSFORM).units(),
        Words.rounded(100 * once, 2),
        Words.rounded(100 * twice, 2),
        TransformOptions.SPECTRA_UNITS);
  }

  private static double error(double[][] spectra, double[][] pixels) {
    Dictionary dictionary = Dictionary.of(spectra);
    return Math.sqrt(
        ActiveSet.solve(dictionary, dictionary.correlate(pixels)).totalError()
            / Spectra.energy(pixels));
  }

  /**
   * Given spectra on an image's bands. Those in the transform's units, such as stain vectors in
   * absorbance, are turned back into what would be measured, which models and results keep.
   */
  static GivenSpectra.Aligned align(
      GivenSpectra given, BandSet target, Settings settings, Consumer<Notice> notices) {
    GivenSpectra.Aligned aligned = given.alignedWith(target, notices);
    if (!TransformOptions.givenTransformed(settings)) {
      return aligned;
    }
    Transform transform = Transform.of(settings, aligned.bands());
    // The factor is for the values as they are given, but is applied to those that are returned.
    double scale = LibraryOptions.commonScale(settings);
    double[][] stated = scaled(aligned.endmembers().spectra(), scale);
    double most = Arrays.stream(stated).flatMapToDouble(Arrays::stream).max().orElse(0);
    settings.refuseIf(
        most > transform.ceiling(),
        "%s reaches %s, and %s is at most %s. %s multiplies the spectra",
        given.name(),
        Words.rounded(most, 3),
        settings.get(TransformOptions.TRANSFORM).units(),
        Words.rounded(transform.ceiling(), 2),
        LibraryOptions.SCALE);
    return new GivenSpectra.Aligned(
        aligned.bands(),
        aligned.endmembers().with(scaled(transform.restore(stated), 1 / scale)),
        aligned.labels(),
        aligned.origins());
  }

  private static double[][] scaled(double[][] spectra, double factor) {
    return Arrays.stream(spectra).map(row -> Spectra.scaled(row, factor)).toArray(double[][]::new);
  }
}
