package io.unmix.arrays;

import io.unmix.error.BadInputException;
import io.unmix.internal.abundance.SolvedBlock;
import io.unmix.internal.extraction.Extraction;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.extraction.Extractor;
import io.unmix.internal.extraction.Tuning;
import io.unmix.internal.nmf.Cost;
import io.unmix.internal.nmf.Factorization;
import io.unmix.internal.nmf.NmfOptions;
import io.unmix.internal.nmf.Roughness;
import io.unmix.internal.nmf.SgmOptions;
import io.unmix.internal.nmf.Shelf;
import io.unmix.internal.nmf.UnimodalOptions;
import io.unmix.internal.passes.ArrayPixels;
import io.unmix.internal.passes.Pixels;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Words;
import org.jspecify.annotations.Nullable;

/** Fits spectra and abundances together, as {@code unmix nmf} does. */
public final class Factorizer {
  private static final int DEFAULT_LEVELS = 2;

  private final boolean unimodal;
  private Cost cost = SgmOptions.DEFAULT.cost();
  private boolean armijo = true;
  private boolean flux;
  private double smoothness;
  private Roughness roughness = SgmOptions.DEFAULT.roughness();
  private double sparsity;
  private boolean exact = true;
  private @Nullable Integer levels;
  private @Nullable Integer iterations;
  private double tolerance = NmfOptions.DEFAULT_TOLERANCE;
  private boolean random;
  private long seed;

  /** Takes the method: "sgm" or "unimodal". */
  public Factorizer(String method) {
    unimodal = !isFirst("method", method, "sgm", "unimodal");
  }

  private static boolean isFirst(String option, String value, String first, String second) {
    if (!value.equals(first) && !value.equals(second)) {
      throw new BadInputException(
          option + " must be " + first + " or " + second + ", got '" + value + "'");
    }
    return value.equals(first);
  }

  /** For sgm: "frobenius" or "kl". */
  public Factorizer cost(String value) {
    cost = Words.parse(Cost.class, "cost", value);
    return this;
  }

  /** For sgm: "armijo" or "multiplicative". */
  public Factorizer step(String value) {
    armijo = isFirst("step", value, "armijo", "multiplicative");
    return this;
  }

  /**
   * For sgm: whether spectra add up to one, and each pixel's abundances to the sum of its bands.
   */
  public Factorizer flux(boolean value) {
    flux = value;
    return this;
  }

  /** For sgm: the weight of the spectra's roughness. */
  public Factorizer smoothness(double value) {
    smoothness = value;
    return this;
  }

  /** For sgm: whether that is measured from a "constant", or by "first" or "second" differences. */
  public Factorizer roughness(String value) {
    roughness = Words.parse(Roughness.class, "roughness", value);
    return this;
  }

  /** For sgm: the weight of Hoyer's penalty on the abundances. */
  public Factorizer sparsity(double value) {
    sparsity = value;
    return this;
  }

  /** For unimodal: "exact" or "apg". */
  public Factorizer projection(String value) {
    exact = isFirst("projection", value, "exact", "apg");
    return this;
  }

  /** For unimodal: the levels of apg's search for the peak; 0 is brute force. */
  public Factorizer multigrid(int value) {
    levels = value;
    return this;
  }

  /** Whether a fit of a given rank starts from extracted "endmembers" or at "random". */
  public Factorizer init(String value) {
    random = !isFirst("init", value, "endmembers", "random");
    return this;
  }

  /** The most iterations. */
  public Factorizer iterations(int value) {
    iterations = value;
    return this;
  }

  /** Stops once an iteration changes the cost by less than this share; 0 never does. */
  public Factorizer tolerance(double value) {
    tolerance = value;
    return this;
  }

  /** Seeds every random choice. */
  public Factorizer seed(long value) {
    seed = value;
    return this;
  }

  /** Fits a number of components. */
  public Unmixing fit(double[][] pixels, int rank) {
    Pixels source = ArrayPixels.of(Checks.rectangular(pixels, "pixels"));
    ExtractionOptions extraction =
        new ExtractionOptions(rank, Extractor.FGNSR, null, null, null, Tuning.DEFAULT, seed);
    return fit(
        source,
        random
            ? new double[rank][source.bands()]
            : Extraction.run(source, extraction, true, new Stages(Progress.SILENT)).spectra(),
        rank);
  }

  /** Fits from given spectra. */
  public Unmixing fit(double[][] pixels, double[][] start) {
    Pixels source = ArrayPixels.of(Checks.rectangular(pixels, "pixels"));
    return fit(source, Checks.finite(start, "start", source.bands()), start.length);
  }

  private Unmixing fit(Pixels pixels, double[][] start, int rank) {
    SgmOptions sgm = new SgmOptions(cost, armijo, flux, smoothness, roughness, sparsity);
    UnimodalOptions peaks =
        new UnimodalOptions(exact, levels != null ? levels : exact ? 0 : DEFAULT_LEVELS);
    if (unimodal ? !sgm.equals(SgmOptions.DEFAULT) : !peaks.equals(UnimodalOptions.DEFAULT)) {
      throw new BadInputException(
          "a setting of the other method was given to " + (unimodal ? "unimodal" : "sgm"));
    }
    Factorization fit =
        Factorization.run(
            pixels,
            start,
            rank,
            new NmfOptions(unimodal ? peaks : sgm, iterations, tolerance, seed),
            Shelf.inMemory(),
            new Stages(Progress.SILENT),
            SolvedBlock.NOTHING);
    return Unmixing.of(fit.spectra(), fit.blocks(), fit.costs(), totals -> fit.converged());
  }
}
