package io.unmix.internal.stage.factorization;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.internal.method.nmf.Cost;
import io.unmix.internal.method.nmf.Method;
import io.unmix.internal.method.nmf.Roughness;
import io.unmix.internal.method.nmf.SgmOptions;
import io.unmix.internal.method.nmf.SplitGradient;
import io.unmix.internal.method.nmf.UnimodalHals;
import io.unmix.internal.method.nmf.UnimodalOptions;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.text.Words;

/** How to factorize: the options, and settings of them that agree with each other. */
public record NmfOptions(Settings settings) {
  public static final double DEFAULT_TOLERANCE = 1e-6;
  private static final int DEFAULT_LEVELS = 2;

  public static final OptionGroup GROUP = new OptionGroup("Factorization");

  public static final Option<MethodName> METHOD =
      GROUP
          .option("method", "NAME", ValueType.words(MethodName.class))
          .everyday()
          .help(
              "min-volume for scenes without pure pixels, sgm (split gradient), or unimodal for spectra with one peak each. Required.");
  public static final Option<Start> INIT =
      GROUP
          .word("init", Start.ENDMEMBERS)
          .help("Start from the extractor's endmembers, or at random.");
  public static final Option<Integer> ITERATIONS =
      GROUP
          .option("iterations", "N", ValueType.INTEGER)
          .mustBe("between 1 and ten million", value -> value >= 1 && value <= 10_000_000)
          .help(
              "The most iterations. Default: 5000, or 100 after a large image's start on its centroids; 1000 for min-volume.");
  public static final Option<Double> TOLERANCE =
      GROUP
          .option("tolerance", "T", ValueType.NUMBER)
          .byDefault(DEFAULT_TOLERANCE)
          .mustBe("at least 0 and below 1", value -> value >= 0 && value < 1)
          .help("Stop once an iteration changes the cost by less than this share; 0 never does.");
  public static final Option<Cost> COST =
      GROUP
          .word("cost", Cost.FROBENIUS)
          .onlyWith(METHOD, MethodName.SGM)
          .expert()
          .help("frobenius or kl.");
  public static final Option<Step> STEP =
      GROUP
          .word("step", Step.ARMIJO)
          .onlyWith(METHOD, MethodName.SGM)
          .expert()
          .help("armijo, which never raises the cost, or multiplicative.");
  public static final Option<Boolean> FLUX =
      GROUP
          .toggle("flux")
          .onlyWith(METHOD, MethodName.SGM)
          .help(
              "each spectrum adds up to one, and each pixel's abundances to the sum of its bands.");
  public static final Option<Double> SMOOTHNESS =
      weight("smoothness").help("the weight of the spectra's roughness; try 1.");
  public static final Option<Roughness> ROUGHNESS =
      GROUP
          .word("roughness", Roughness.SECOND)
          .onlyWith(METHOD, MethodName.SGM)
          .expert()
          .help("measure it from a constant, or by first or second differences.");
  public static final Option<Double> SPARSITY =
      weight("sparsity").help("the weight of Hoyer's penalty on the abundances; try 0.01.");
  public static final Option<Projection> PROJECTION =
      GROUP
          .word("projection", Projection.EXACT)
          .onlyWith(METHOD, MethodName.UNIMODAL)
          .expert()
          .help("exact regression, or apg with a search for the peak.");
  public static final Option<Integer> MULTIGRID =
      GROUP
          .option("multigrid", "N", ValueType.INTEGER)
          .onlyWith(METHOD, MethodName.UNIMODAL)
          .mustBe("between 0 and 12", value -> value >= 0 && value <= 12)
          .expert()
          .help("the levels of apg's search; 0 is brute force. Default: %d.", DEFAULT_LEVELS);

  /** The methods. */
  public enum MethodName {
    SGM,
    UNIMODAL,
    MIN_VOLUME
  }

  /** Where the first spectra come from. */
  public enum Start {
    ENDMEMBERS,
    RANDOM
  }

  /** How the split-gradient method chooses a step. */
  public enum Step {
    ARMIJO,
    MULTIPLICATIVE
  }

  /** How a spectrum is made unimodal. */
  public enum Projection {
    EXACT,
    APG
  }

  /** Refuses impossible values and combinations. */
  public NmfOptions {
    if (settings.get(METHOD) == MethodName.UNIMODAL) {
      boolean exact = settings.get(PROJECTION) == Projection.EXACT;
      int levels = settings.find(MULTIGRID).orElse(exact ? 0 : DEFAULT_LEVELS);
      settings.refuseIf(
          exact && levels > 0,
          "%s is an option of %s apg; the exact projection needs no search",
          MULTIGRID,
          PROJECTION);
      settings = settings.with(MULTIGRID, levels);
    }
    GROUP.check(settings);
  }

  private static Option.Builder<Double> weight(String name) {
    return GROUP
        .option(name, "W", ValueType.NUMBER)
        .byDefault(0.0)
        .onlyWith(METHOD, MethodName.SGM)
        .mustBe("between 0 and 1e9", value -> value >= 0 && value <= 1e9);
  }

  /** Whether the method is an {@link MinVolumeStages} rather than a {@link Factorization}. */
  public boolean encloses() {
    return settings.get(METHOD) == MethodName.MIN_VOLUME;
  }

  /** What can be said of the abundances of any factorization. */
  public Diagnostics diagnose(Stages stages) {
    return Diagnostics.of(Words.of(settings.get(METHOD)), false, 0, null, stages.notices());
  }

  long seed() {
    return settings.get(CommonOptions.SEED);
  }

  Method create() {
    return switch (settings.get(METHOD)) {
      case SGM ->
          new SplitGradient(
              new SgmOptions(
                  settings.get(COST),
                  settings.get(STEP) == Step.ARMIJO,
                  settings.get(FLUX),
                  settings.get(SMOOTHNESS),
                  settings.get(ROUGHNESS),
                  settings.get(SPARSITY)));
      case MIN_VOLUME -> throw new IllegalStateException("min-volume does not alternate");
      case UNIMODAL ->
          new UnimodalHals(
              new UnimodalOptions(
                  settings.get(PROJECTION) == Projection.EXACT, settings.get(MULTIGRID)));
    };
  }
}
