package io.unmix.arrays;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.ArraySpectra;
import io.unmix.internal.recipe.NmfTask;
import io.unmix.internal.recipe.RowOptions;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.screening.RowPixels;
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
    return set(settings.withText(NmfOptions.COST, value));
  }

  /** For sgm: "armijo" or "multiplicative". */
  public Factorizer step(String value) {
    return set(settings.withText(NmfOptions.STEP, value));
  }

  /**
   * For sgm: whether spectra add up to one, and each pixel's abundances to the sum of its bands.
   */
  public Factorizer flux(boolean value) {
    return set(settings.with(NmfOptions.FLUX, value));
  }

  /** For sgm: the weight of the spectra's roughness. */
  public Factorizer smoothness(double value) {
    return set(settings.with(NmfOptions.SMOOTHNESS, value));
  }

  /** For sgm: whether that is measured from a "constant", or by "first" or "second" differences. */
  public Factorizer roughness(String value) {
    return set(settings.withText(NmfOptions.ROUGHNESS, value));
  }

  /** For sgm: the weight of Hoyer's penalty on the abundances. */
  public Factorizer sparsity(double value) {
    return set(settings.with(NmfOptions.SPARSITY, value));
  }

  /** For unimodal: "exact" or "apg". */
  public Factorizer projection(String value) {
    return set(settings.withText(NmfOptions.PROJECTION, value));
  }

  /** For unimodal: the levels of apg's search for the peak; 0 is brute force. */
  public Factorizer multigrid(int value) {
    return set(settings.with(NmfOptions.MULTIGRID, value));
  }

  /** Whether a fit of a given rank starts from extracted "endmembers" or at "random". */
  public Factorizer init(String value) {
    return set(settings.withText(NmfOptions.INIT, value));
  }

  /** The most iterations. */
  public Factorizer iterations(int value) {
    return set(settings.with(NmfOptions.ITERATIONS, value));
  }

  /** Stops once an iteration changes the cost by less than this share; 0 never does. */
  public Factorizer tolerance(double value) {
    return set(settings.with(NmfOptions.TOLERANCE, value));
  }

  /** Seeds every random choice. */
  public Factorizer seed(long value) {
    return set(settings.with(CommonOptions.SEED, value));
  }

  /** Any option of the factorization or of finding its start, by its flag's name in camel case. */
  public Factorizer option(String name, Object value) {
    settings = settings.withNamed(RowOptions.among(NmfTask.OPTIONS), name, value);
    settings.refuseIf(settings.has(ExtractionOptions.RANK), "the rank is an argument of fit");
    return this;
  }

  /** Fits a number of components. */
  public Unmixing fit(double[][] pixels, int rank) {
    return fit(
        new RowOptions(changed().with(ExtractionOptions.RANK, rank)),
        Checks.rectangular(pixels, "pixels"));
  }

  /** Fits from given spectra. */
  public Unmixing fit(double[][] pixels, double[][] start) {
    Checks.finite(start, "start", Checks.rectangular(pixels, "pixels")[0].length);
    return fit(
        new RowOptions(changed().without(NmfOptions.INIT))
            .with(LibraryOptions.ENDMEMBERS, new ArraySpectra("the start", start, List.of())),
        pixels);
  }

  private Unmixing fit(RowOptions given, double[][] pixels) {
    return new Unmixing(
        new NmfTask(given.settings()), given, RowPixels.of(pixels, Wavelengths.NONE, settings));
  }

  private Settings changed() {
    // A default changes nothing, even if it belongs to the other method. Nor does a measure of
    // roughness
    // that has no weight.
    Settings changed = settings.withoutDefaults(NmfOptions.GROUP.options());
    if (NmfOptions.ROUGHNESS.appliesTo(changed) && !changed.changes(NmfOptions.SMOOTHNESS)) {
      changed = changed.without(NmfOptions.ROUGHNESS);
    }
    return !NmfOptions.MULTIGRID.appliesTo(changed)
            && changed.find(NmfOptions.MULTIGRID).orElse(0) == 0
        ? changed.without(NmfOptions.MULTIGRID)
        : changed;
  }

  private Factorizer set(Settings changed) {
    settings = changed;
    return this;
  }
}
