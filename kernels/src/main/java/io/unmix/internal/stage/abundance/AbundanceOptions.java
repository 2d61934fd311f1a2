package io.unmix.internal.stage.abundance;

import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Convergence;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.sparse.Arborescent;
import io.unmix.internal.method.sparse.SizeRange;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** How to compute abundances: the options, and settings of them that agree with each other. */
public record AbundanceOptions(Settings settings) implements Serializable {
  /** The error of a sparse fit without a budget may be this many times that of plain NNLS. */
  public static final double DEFAULT_ERROR_RATIO = 1.01;

  public static final OptionGroup GROUP = new OptionGroup("Abundances");

  public static final Option<Integer> MAX_MATERIALS =
      GROUP
          .count("maxMaterials", "K")
          .everyday()
          .help("At most K materials in each pixel. Alone, it gives each pixel its best such fit.");
  public static final Option<Double> AVG_MATERIALS =
      GROUP
          .option("avgMaterials", "X", ValueType.NUMBER)
          .everyday()
          .mustBe("above 0 and at most a million", value -> value > 0 && value <= 1e6)
          .help(
              "At most X materials per pixel on average, placed where they lower the error most.");
  public static final Option<Boolean> DENSE =
      GROUP.toggle("dense").help("Plain nonnegative least squares, without a limit.");
  public static final Option<Boolean> SPARSE =
      GROUP
          .toggle("sparse")
          .help(
              "Drop the materials that only fit noise, within 1.01 times the error of %s. This is the default, unless fractions are asked for.",
              DENSE);

  public static final Option<Double> MAX_ERROR =
      GROUP
          .option("maxError", "P", ValueType.NUMBER)
          .mustBe("a percentage of 0 or more", value -> value >= 0 && Double.isFinite(value))
          .help("The fewest materials with a relative error of at most P percent.");
  public static final Option<Boolean> SUM_TO_ONE =
      GROUP
          .toggle("sumToOne")
          .everyday()
          .help("Constrain each pixel's abundances to add up to one.");
  public static final Option<Boolean> FRACTIONS =
      GROUP
          .toggle("fractions")
          .everyday()
          .help("Rescale each pixel's abundances to add up to one after solving.");
  public static final Option<Boolean> COVER =
      GROUP
          .toggle("cover")
          .everyday()
          .help("Fractions of ground cover, steadied against dark and similar spectra. ");
  public static final Option<String> FACTORS =
      GROUP
          .option("factors", "LIST", ValueType.TEXT)
          .mustBe(
              "positive numbers with commas between them",
              text -> Arrays.stream(text.split(",", -1)).allMatch(AbundanceOptions::isFactor))
          .expert()
          .help(
              "Multiply each material's abundances by its factor, such as density times grain size, and rescale them to add up to one.");

  public static final Option<Boolean> UNCERTAINTY =
      GROUP
          .toggle("uncertainty")
          .help(
              "Also give a standard deviation for each abundance. It comes from held-out training pixels, or held-out spectra of a library's classes. Without either it covers only noise, and takes 25 further solves for each pixel.");
  public static final Option<Solver> SOLVER =
      GROUP
          .word("solver", Solver.AUTO)
          .help(
              "The solver: %s. auto is exact when that is affordable, and else takes swap.",
              ValueType.words(Solver.class).expected());
  public static final Option<Long> NODE_LIMIT =
      GROUP
          .option("nodeLimit", "N", ValueType.LONG)
          .byDefault(Arborescent.DEFAULT_NODE_LIMIT)
          .mustBe("at least 1", value -> value >= 1)
          .expert()
          .help(
              "The nodes after which the branch and bound keeps a pixel's best solution unproven.");
  public static final Option<Double> PENALTY =
      GROUP
          .option("penalty", "L", ValueType.NUMBER)
          .onlyWith(SOLVER, Solver.L1)
          .mustBe("0 or more", value -> value >= 0 && value < 1e100)
          .expert()
          .help(
              "minimize half the squared error plus L times the sum of the abundances, in place of a budget.");
  public static final Option<Double> SOLVER_TOLERANCE =
      GROUP
          .option("solverTolerance", "T", ValueType.NUMBER)
          .byDefault(Convergence.DEFAULT.tolerance())
          .onlyWith(SOLVER, Solver.ANTI_LOPSIDED, Solver.ACCELERATED_ANTI_LOPSIDED)
          .mustBe("between 0 and 1", value -> value > 0 && value < 1)
          .expert()
          .help("the KKT residual to reach, as a share of the pixel's norm.");
  public static final Option<Integer> SOLVER_ITERATIONS =
      GROUP
          .count("solverIterations", "N")
          .byDefault(Convergence.DEFAULT.iterations())
          .onlyWith(SOLVER, Solver.ANTI_LOPSIDED, Solver.ACCELERATED_ANTI_LOPSIDED)
          .expert()
          .help("the steps after which a pixel counts as not converged.");

  /** For pixels that have neighbours. */
  public static final OptionGroup SPATIAL_GROUP = new OptionGroup(GROUP.heading());

  public static final Option<Boolean> SPATIAL =
      SPATIAL_GROUP
          .toggle("spatial")
          .help("Let similar neighbours steady each pixel's abundances against noise.");

  /** Refuses impossible values and combinations. */
  public AbundanceOptions {
    settings = settings.withoutDefaults(GROUP.options());
    GROUP.check(settings);
    checkLimits(settings);
    checkSolver(settings);
    // Sparsity takes a small share for noise, in every pixel alike, so that its area is lost.
    if (settings.get(SOLVER).family == Solver.Family.PLAIN
        || (asksFractions(settings)
            && !limited(settings)
            && !settings.has(SOLVER)
            && !settings.has(NODE_LIMIT))) {
      settings = settings.with(DENSE, true);
    }
  }

  /** Whether each pixel's abundances are to add up to one. */
  public static boolean asksFractions(Settings settings) {
    return rescales(settings) || settings.get(SUM_TO_ONE);
  }

  /** Whether each pixel's abundances are rescaled to add up to one after solving. */
  public static boolean rescales(Settings settings) {
    return settings.get(FRACTIONS) || settings.get(COVER) || settings.find(FACTORS).isPresent();
  }

  private static boolean isFactor(String text) {
    return text.strip().matches("(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,2})?")
        && Double.parseDouble(text) > 0;
  }

  /** One factor for each map, or none. */
  public static double[] factors(Settings settings) {
    return settings.find(FACTORS).stream()
        .flatMap(text -> Arrays.stream(text.split(",", -1)))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** Turns the abundances that the maps show into fractions, if the settings ask for that. */
  static void rescale(Abundances shown, Settings settings) {
    double[] factors = factors(settings);
    if (factors.length > 0) {
      shown.multiply(factors);
    }
    if (rescales(settings)) {
      shown.toFractions();
    }
  }

  private static boolean limited(Settings given) {
    return Stream.of(SPARSE, MAX_MATERIALS, AVG_MATERIALS, MAX_ERROR).anyMatch(given::has);
  }

  private static void checkLimits(Settings given) {
    given.refuseIf(
        given.get(DENSE) && limited(given),
        "%s sets no limit, so it cannot be combined with %s, %s, %s or %s",
        DENSE,
        SPARSE,
        MAX_MATERIALS,
        AVG_MATERIALS,
        MAX_ERROR);
    List<Option<?>> budgets =
        Stream.<Option<?>>of(SPARSE, AVG_MATERIALS, MAX_ERROR).filter(given::has).toList();
    if (budgets.size() > 1) {
      throw given.refusal(
          "%s and %s are two budgets for one choice. Give one of them",
          budgets.get(0), budgets.get(1));
    }
    given.refuseIf(
        given.has(PENALTY) && !budgets.isEmpty(),
        "%s replaces a budget, so it cannot be combined with %s, %s or %s",
        PENALTY,
        SPARSE,
        AVG_MATERIALS,
        MAX_ERROR);
    given.refuseIf(
        given.get(SPATIAL) && given.has(MAX_ERROR),
        "%s fits steadied pixels, so it cannot keep to %s on the original ones. Use %s",
        SPATIAL,
        MAX_ERROR,
        AVG_MATERIALS);
    given.refuseIf(
        given.get(COVER) && (given.get(SUM_TO_ONE) || given.has(MAX_ERROR)),
        "%s weighs the error against a sum of one, so it cannot be combined with %s or %s",
        COVER,
        SUM_TO_ONE,
        MAX_ERROR);
    double average = given.find(AVG_MATERIALS).orElse(1.0);
    given.refuseIf(
        given.get(SUM_TO_ONE) && average < 1,
        "%s needs a material in every pixel, so %s must be at least 1, got %s",
        SUM_TO_ONE,
        AVG_MATERIALS,
        average);
  }

  private static void checkSolver(Settings given) {
    Solver solver = given.get(SOLVER);
    boolean plain = solver.family == Solver.Family.PLAIN;
    boolean threshold = solver.family == Solver.Family.THRESHOLD;
    given.refuseIf(
        plain && limited(given),
        "%s %s solves plain NNLS and cannot limit the materials. Use %1$s arborescent or nnomp",
        SOLVER,
        solver);
    given.refuseIf(
        given.get(DENSE) && !plain && solver != Solver.AUTO,
        "%s sets no limit for %s %s to search under. Leave out one of them",
        DENSE,
        SOLVER,
        solver);
    given.refuseIf(
        threshold && given.has(MAX_MATERIALS),
        "%s %s has one threshold for the whole image and cannot limit each pixel. Use %s, or another solver",
        SOLVER,
        solver,
        AVG_MATERIALS);
    given.refuseIf(
        given.get(SUM_TO_ONE) && (threshold || solver == Solver.HOMOTOPY),
        "%s %s shrinks or drops whole pixels, which %s forbids. Use %s, or another solver",
        SOLVER,
        solver,
        SUM_TO_ONE,
        FRACTIONS);
    given.refuseIf(
        given.has(NODE_LIMIT)
            && (given.get(DENSE) || (solver != Solver.AUTO && solver != Solver.ARBORESCENT)),
        "%s is an option of the exact search, %s arborescent",
        NODE_LIMIT,
        SOLVER);
  }

  /** Whether the pixels share a limit, which takes more than one pass to meet. */
  public boolean hasBudget() {
    return matrixWise() && !settings.has(PENALTY);
  }

  private boolean matrixWise() {
    return !settings.get(DENSE)
        && (!settings.has(MAX_MATERIALS)
            || Stream.of(SPARSE, AVG_MATERIALS, MAX_ERROR).anyMatch(settings::has));
  }

  /** The part of each front that is needed. */
  SizeRange sizes(Dictionary dictionary) {
    int max = settings.find(MAX_MATERIALS).orElse(dictionary.rank());
    return new SizeRange(matrixWise() ? 1 : max, max).within(dictionary);
  }
}
