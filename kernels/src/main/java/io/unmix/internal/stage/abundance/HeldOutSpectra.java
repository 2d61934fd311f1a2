package io.unmix.internal.stage.abundance;

import io.unmix.diagnostics.Accuracy;
import io.unmix.internal.math.linalg.Conformal;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.stage.transform.Transform;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The errors to expect from a library with classes, found without any truth. The ground differs
 * from a class's spectra at least as much as they differ from each other. So each class is halved.
 * Spectra of one half, one for each class, are mixed as the classes are in a pixel of the image,
 * and the residual of another pixel is added. The other half then unmixes that.
 */
public final class HeldOutSpectra {
  /** Several, since much depends on how a small class happens to be halved. */
  private static final int HALVINGS = 5;

  private static final int MIXTURES = 400;

  /** Fewer pixels do not tell how well a constant would do. */
  private static final int LEAST_PIXELS = 20;

  private final TunedSolver solver;
  private final Random random;

  /** As the solver sees them. */
  private final double[][] library;

  /** By sampled pixel: its abundances by class, before any rescaling. */
  private final List<double[]> amounts = new ArrayList<>();

  private final List<double[]> residuals = new ArrayList<>();

  /** By mixture and class, as the maps would show them. */
  private final List<double[]> truth = new ArrayList<>();

  private final List<double[]> mapped = new ArrayList<>();

  private HeldOutSpectra(TunedSolver solver) {
    this.solver = solver;
    random = new Random(solver.settings().get(CommonOptions.SEED));
    Dictionary dictionary = solver.dictionary();
    library = new double[dictionary.rank()][];
    Arrays.setAll(library, j -> Spectra.scaled(dictionary.atoms()[j], dictionary.norms()[j]));
  }

  /**
   * Runs the trial.
   *
   * @param pixels a sample of the image, as it was measured. If no material is found in any, the
   *     classes are mixed in pairs, without a residual
   */
  public static HeldOutSpectra of(TunedSolver solver, double[][] pixels) {
    HeldOutSpectra trial = new HeldOutSpectra(solver);
    if (pixels.length > 0) {
      trial.observe(solver.projector().seen(Spectra.scattered(pixels, MIXTURES)));
    }
    List<int[]> members = distinct(solver);
    for (int halving = 0; halving < HALVINGS; halving++) {
      List<int[][]> halves = members.stream().map(trial::halve).toList();
      trial.unmix(side(halves, 0), side(halves, 1));
      trial.unmix(side(halves, 1), side(halves, 0));
    }
    return trial;
  }

  /** The classes whose variation cannot be seen, since they have only one spectrum. */
  public static List<String> single(TunedSolver solver) {
    List<int[]> members = distinct(solver);
    return IntStream.range(0, members.size())
        .filter(c -> members.get(c).length < 2)
        .mapToObj(solver.classes().names()::get)
        .toList();
  }

  /** By class, its spectra. A copy would stand in for its original, so it does not count. */
  private static List<int[]> distinct(TunedSolver solver) {
    List<int[]> members = new ArrayList<>();
    for (int c = 0; c < solver.classes().size(); c++) {
      Set<DoubleBuffer> seen = new HashSet<>();
      members.add(
          Arrays.stream(solver.classes().of(c))
              .filter(j -> seen.add(DoubleBuffer.wrap(solver.dictionary().atoms()[j])))
              .toArray());
    }
    return members;
  }

  private void observe(double[][] pixels) {
    Abundances single = solver.unsummed(pixels);
    Abundances summed = solver.classes().sum(single);
    for (int p = 0; p < pixels.length; p++) {
      if (Spectra.total(summed.pixel(p)) > 0) {
        amounts.add(summed.pixel(p));
        residuals.add(Spectra.difference(pixels[p], Spectra.combine(library, single.pixel(p))));
      }
    }
  }

  /** A single spectrum is in both halves. */
  private int[][] halve(int[] members) {
    List<Integer> order = new ArrayList<>(Arrays.stream(members).boxed().toList());
    Collections.shuffle(order, random);
    int[] all = order.stream().mapToInt(Integer::intValue).toArray();
    return new int[][] {
      Arrays.copyOf(all, (all.length + 1) / 2),
      Arrays.copyOfRange(all, all.length - Math.max(1, all.length / 2), all.length)
    };
  }

  private static int[][] side(List<int[][]> halves, int side) {
    return halves.stream().map(both -> both[side]).toArray(int[][]::new);
  }

  private void unmix(int[][] mixed, int[][] known) {
    double[][] weights = new double[MIXTURES / HALVINGS / 2][];
    double[][] mixtures = new double[weights.length][];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = amounts.isEmpty() ? pair() : amounts.get((truth.size() + i) % amounts.size());
      int[] drawn = Arrays.stream(mixed).mapToInt(own -> own[random.nextInt(own.length)]).toArray();
      mixtures[i] = Spectra.combine(Spectra.select(library, drawn), weights[i]);
      if (!residuals.isEmpty()) {
        Spectra.addScaled(mixtures[i], 1, residuals.get(random.nextInt(residuals.size())));
      }
    }
    int[] kept = Stream.of(known).flatMapToInt(Arrays::stream).sorted().toArray();
    Dictionary half = solver.dictionary().select(kept);
    TunedSolver other =
        Price.of(solver, 0)
            .solverFor(
                new Projector(Transform.NONE, Weighting.NONE, half, half),
                solver.classes().select(kept),
                solver.settings());
    double[] flat = Products.flatten(weights, 0, weights.length);
    show(new Abundances(mixed.length, flat, new double[weights.length]), truth);
    show(other.classes().sum(other.unsummed(mixtures)), mapped);
  }

  private double[] pair() {
    double[] weights = new double[solver.classes().size()];
    double share = random.nextDouble();
    weights[random.nextInt(weights.length)] += share;
    weights[random.nextInt(weights.length)] += 1 - share;
    return weights;
  }

  private void show(Abundances byClass, List<double[]> rows) {
    AbundanceOptions.rescale(byClass, solver.settings());
    IntStream.range(0, byClass.errors().length).mapToObj(byClass::pixel).forEach(rows::add);
  }

  /** Nothing if too few pixels were sampled. */
  public Optional<Accuracy> accuracy() {
    double[][] known = truth.toArray(double[][]::new);
    double[] mean = Spectra.mean(known);
    return Optional.of(
            Score.accuracy(
                Accuracy.LIBRARY,
                solver.classes().names(),
                known,
                mapped.toArray(double[][]::new),
                Spectra.map(known, row -> mean)))
        .filter(figures -> amounts.size() >= LEAST_PIXELS);
  }

  /** By class, the factor of its {@link Conformal#deviations}. */
  public double[] spreads() {
    return Conformal.spreads(truth.toArray(double[][]::new), mapped.toArray(double[][]::new));
  }
}
