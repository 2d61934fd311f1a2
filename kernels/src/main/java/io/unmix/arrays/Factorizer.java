package io.unmix.arrays;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.Ingredients;
import io.unmix.internal.recipe.Tabulated;
import io.unmix.internal.recipe.Task;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.screening.RowPixels;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.List;

/** Fits spectra and abundances together, as {@code unmix nmf} does. */
public final class Factorizer {
  private Settings settings;

  /** Takes the method: "min-volume", "sgm" or "unimodal". */
  public Factorizer(String method) {
    settings = Settings.NONE.withText(NmfOptions.METHOD, method);
  }

  /** For sgm: "frobenius" or "kl". */
  public Factorizer cost(String value) {
    settings = settings.withText(NmfOptions.COST, value);
    return this;
  }

  /** For sgm: "armijo" or "multiplicative". */
  public Factorizer step(String value) {
    settings = settings.withText(NmfOptions.STEP, value);
    return this;
  }

  /**
   * For sgm: whether spectra add up to one, and each pixel's abundances to the sum of its bands.
   */
  public Factorizer flux(boolean value) {
    settings = settings.with(NmfOptions.FLUX, value);
    return this;
  }

  /** For sgm: the weight of the spectra's roughness. */
  public Factorizer smoothness(double value) {
    settings = settings.with(NmfOptions.SMOOTHNESS, value);
    return this;
  }

  /** For sgm: whether that is measured from a "constant", or by "first" or "second" differences. */
  public Factorizer roughness(String value) {
    settings = settings.withText(NmfOptions.ROUGHNESS, value);
    return this;
  }

  /** For sgm: the weight of Hoyer's penalty on the abundances. */
  public Factorizer sparsity(double value) {
    settings = settings.with(NmfOptions.SPARSITY, value);
    return this;
  }

  /** For unimodal: "exact" or "apg". */
  public Factorizer projection(String value) {
    settings = settings.withText(NmfOptions.PROJECTION, value);
    return this;
  }

  /** For unimodal: the levels of apg's search for the peak; 0 is brute force. */
  public Factorizer multigrid(int value) {
    settings = settings.with(NmfOptions.MULTIGRID, value);
    return this;
  }

  /** Whether a fit of a given rank starts from extracted "endmembers" or at "random". */
  public Factorizer init(String value) {
    settings = settings.withText(NmfOptions.INIT, value);
    return this;
  }

  /** The most iterations. */
  public Factorizer iterations(int value) {
    settings = settings.with(NmfOptions.ITERATIONS, value);
    return this;
  }

  /** Stops once an iteration changes the cost by less than this share; 0 never does. */
  public Factorizer tolerance(double value) {
    settings = settings.with(NmfOptions.TOLERANCE, value);
    return this;
  }

  /** Seeds every random choice. */
  public Factorizer seed(long value) {
    settings = settings.with(CommonOptions.SEED, value);
    return this;
  }

  /** Any option of the factorization or of finding its start, by its flag's name in camel case. */
  public Factorizer option(String name, Object value) {
    settings =
        settings.withNamed(
            Ingredients.ofRows(
                NmfOptions.GROUP,
                ExtractionOptions.GROUP,
                CommonOptions.GROUP,
                TransformOptions.GROUP),
            name,
            value);
    settings.refuseIf(settings.has(ExtractionOptions.RANK), "the rank is an argument of fit");
    return this;
  }

  /** Fits a number of components. */
  public Unmixing fit(double[][] pixels, int rank) {
    return Unmixing.of(
        new Ingredients(changed().with(ExtractionOptions.RANK, rank)).recipe(Task.NMF),
        RowPixels.of(Checks.rectangular(pixels, "pixels"), Wavelengths.NONE, settings));
  }

  /** Fits from given spectra. */
  public Unmixing fit(double[][] pixels, double[][] start) {
    Checks.finite(start, "start", Checks.rectangular(pixels, "pixels")[0].length);
    return Unmixing.of(
        new Ingredients(changed().without(NmfOptions.INIT))
            .with(LibraryOptions.ENDMEMBERS, new Tabulated("the start", start, List.of()))
            .recipe(Task.NMF),
        RowPixels.of(pixels, Wavelengths.NONE, settings));
  }

  private Settings changed() {
    // A default changes nothing, even if it belongs to the other method.
    Settings changed = settings.withoutDefaults(NmfOptions.GROUP.options());
    return !NmfOptions.MULTIGRID.appliesTo(changed)
            && changed.find(NmfOptions.MULTIGRID).orElse(0) == 0
        ? changed.without(NmfOptions.MULTIGRID)
        : changed;
  }
}
