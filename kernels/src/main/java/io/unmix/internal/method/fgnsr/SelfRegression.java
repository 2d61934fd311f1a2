package io.unmix.internal.method.fgnsr;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The fast gradient iteration for {@code min 1/2 |M - MX|^2 + mu p'diag(X)} over the set Omega
 * (Gillis and Luce, Algorithm 1).
 *
 * <p>{@code M} is replaced by its coordinates in its own singular directions, and only the nonzero
 * rows of {@code X} enter {@code MX}. Spectra have few strong directions and many weak ones. The
 * weak ones' share of the gradient changes so slowly that one evaluation serves several steps,
 * which leaves the fixed point where it is.
 */
final class SelfRegression {
  /** Directions with less than this share of the largest squared singular value are dropped. */
  private static final double NEGLIGIBLE = 1e-9;

  /** Directions with less than this share are weak. */
  private static final double WEAK = 1e-5;

  private static final int WEAK_PERIOD = 10;

  /** The lag works against the method's damping, which fades as 3 / steps, so it must end. */
  private static final int LAGGING_STEPS = 10_000;

  private final int count;
  private final double lipschitz;
  private final double[] preference;
  private final OmegaProjection projection;
  private final ResidualPart strong;
  private final ResidualPart weak;
  private final double[][] weakDescent;

  /** The projected iterate. All rows are padded with zeros. */
  private final double[][] solution;

  /** The extrapolated point. */
  private final double[][] point;

  private final boolean[] nonzero;
  private final boolean[] wasNonzero;
  private double alpha = 0.05;
  private int steps;

  SelfRegression(double[][] columns, double[] preference) {
    count = columns.length;
    this.preference = preference;
    Subspace full = Subspace.of(columns, count);
    lipschitz = full.energies()[0];
    int dimension = directionsAbove(full, NEGLIGIBLE);
    double[][] coordinates = Products.pairwise(columns, Arrays.copyOf(full.basis(), dimension));
    Arrays.setAll(coordinates, j -> Spectra.scaled(coordinates[j], 1 / Math.sqrt(lipschitz)));
    strong = new ResidualPart(coordinates, 0, directionsAbove(full, WEAK));
    weak = new ResidualPart(coordinates, directionsAbove(full, WEAK), dimension);
    projection =
        new OmegaProjection(
            Arrays.stream(columns)
                .mapToDouble(column -> Arrays.stream(column).map(Math::abs).sum())
                .toArray());
    weakDescent = new double[count][Products.padded(count)];
    solution = new double[count][Products.padded(count)];
    point = new double[count][Products.padded(count)];
    nonzero = new boolean[count];
    wasNonzero = new boolean[count];
  }

  private static int directionsAbove(Subspace space, double share) {
    return (int)
        Arrays.stream(space.energies()).filter(e -> e > share * space.energies()[0]).count();
  }

  /** One iteration with the penalty {@code mu}. */
  void step(double mu) {
    evaluate();
    double squared = alpha * alpha;
    double nextAlpha = (Math.sqrt(squared * squared + 4 * squared) - squared) / 2;
    double beta = alpha * (1 - alpha) / (squared + nextAlpha);
    alpha = nextAlpha;
    for (int i = 0; i < count; i++) {
      stepRow(i, mu, beta);
    }
  }

  /** A row goes through its whole step while it is in the first-level cache. */
  private void stepRow(int i, double mu, double beta) {
    double[] row = point[i];
    strong.addDescent(i, row);
    Spectra.addScaled(row, 1, weakDescent[i]);
    row[i] -= mu / lipschitz * preference[i];
    wasNonzero[i] = nonzero[i];
    nonzero[i] = projection.project(row, i) > 0;
    if (nonzero[i] || wasNonzero[i]) {
      extrapolate(row, beta, solution[i]);
    }
    point[i] = solution[i];
    solution[i] = row;
  }

  private static void extrapolate(double[] latest, double beta, double[] earlier) {
    for (int j = 0; j < latest.length; j++) {
      earlier[j] = latest[j] + beta * (latest[j] - earlier[j]);
    }
  }

  private void evaluate() {
    int[] active = active();
    if (steps % WEAK_PERIOD == 0 || steps > LAGGING_STEPS) {
      weak.evaluate(point, active);
      weak.descent(weakDescent);
    }
    steps++;
    strong.evaluate(point, active);
  }

  /** The Frobenius norm of {@code M - MX} at the projected iterate. */
  double residualNorm() {
    int[] active = active();
    strong.evaluate(solution, active);
    weak.evaluate(solution, active);
    return Math.sqrt(lipschitz * (strong.energy() + weak.energy()));
  }

  /** The rows of the projected iterate. */
  double[][] rows() {
    return Spectra.map(solution, row -> Arrays.copyOf(row, count));
  }

  /** The indices of the rows that may be nonzero. */
  private int[] active() {
    return IntStream.range(0, count).filter(i -> nonzero[i] || wasNonzero[i]).toArray();
  }
}
