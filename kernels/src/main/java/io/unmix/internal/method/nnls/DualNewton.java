package io.unmix.internal.method.nnls;

import static io.unmix.internal.math.vectorization.BandLanes.TILE;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.vectorization.Lanes;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/**
 * Minimizes {@code |Ax - b|^2 + ridge |x|^2 + pull (sum(x) - 1)^2} over nonnegative x in the dual,
 * which has one unknown for each band. Prefer it to {@link ActiveSet} for many spectra on few
 * bands, where the ridge spreads a pixel over dozens of them.
 *
 * <p>A and b are taken in coordinates of the spectra's span, with a last row of {@code sqrt(pull)}.
 * A pixel's x is optimal exactly if {@code x = max(A'y, 0) / ridge} for its residual {@code y = b -
 * Ax}. A Newton step solves {@code (ridge I + A_S A_S') y = ridge b} over the spectra S with {@code
 * A'y > 0}, and y is found once S stays the same. Every pixel starts with all spectra, so its
 * result does not depend on its neighbours. An instance serves one thread.
 */
public final class DualNewton {
  /**
   * Twice what ordinary pixels need at most. Full steps can cycle, and such a pixel is given up.
   */
  private static final int MOST_STEPS = 32;

  /** How far y may be from the residual, as a share of the pixel's norm. */
  private static final double TOLERANCE = 1e-10;

  /** A singular value under this share of the largest is rounding error. */
  private static final double NUMERICAL_ZERO = 1e-14;

  private final Lanes lanes;
  private final double ridge;
  private final double lastRow;
  private final int rank;
  private final int size;

  /** Gives a pixel's coordinates from its products with the atoms. */
  private final double[][] toCoordinates;

  /** The columns and the rows of A. */
  private final double[][] columns;

  private final double[][] rows;

  /** By entry of the lower triangle, then spectrum: its share of {@code A_S A_S'}. */
  private final double[][] outerProducts;

  // Each of these holds one pixel in each lane.
  private final double[] duals;
  private final double[] marks;
  private final double[][] slopes;
  private final double[][] systems;

  /** Prepares the solver, for a positive ridge. */
  public DualNewton(Lanes lanes, Dictionary dictionary, double ridge, double pull) {
    this.lanes = lanes;
    this.ridge = ridge;
    lastRow = Math.sqrt(pull);
    rank = dictionary.rank();
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(true, false, true);
    if (!svd.decompose(new DMatrixRMaj(dictionary.atoms()))) {
      throw new ArithmeticException("the singular value iteration did not converge");
    }
    double[][] mixtures = svd.getU(null, true).get2DData();
    double[] values = Arrays.copyOf(svd.getSingularValues(), mixtures.length);
    double floor = NUMERICAL_ZERO * values[Spectra.argmax(values)];
    int[] kept = IntStream.range(0, values.length).filter(k -> values[k] > floor).toArray();
    size = kept.length + 1;
    toCoordinates = new double[kept.length][];
    rows = new double[size][];
    for (int k = 0; k < kept.length; k++) {
      toCoordinates[k] = Spectra.scaled(mixtures[kept[k]], 1 / values[kept[k]]);
      rows[k] = times(Spectra.scaled(mixtures[kept[k]], values[kept[k]]), dictionary.norms());
    }
    rows[kept.length] = Spectra.filled(rank, lastRow);
    columns = Spectra.transpose(rows);
    outerProducts = new double[size * (size + 1) / 2][];
    for (int i = 0, at = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        outerProducts[at++] = times(rows[i], rows[j]);
      }
    }
    duals = new double[size * TILE];
    marks = new double[rank * TILE];
    slopes = new double[rank][TILE];
    systems = new double[outerProducts.length][TILE];
  }

  private static double[] times(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(j -> a[j] * b[j]).toArray();
  }

  /**
   * Writes the solutions of the valid pixels, with their plain squared errors. Returns the pixels
   * whose solution fails the conditions of optimality, and must be found otherwise.
   */
  public int[] solve(Correlations block, Abundances result) {
    int[] pixels = IntStream.range(0, block.pixels()).filter(p -> block.valid()[p]).toArray();
    double[][] targets =
        Arrays.copyOf(Planes.project(toCoordinates, block.products(), block.pixels()), size);
    targets[size - 1] = Spectra.filled(block.pixels(), lastRow);
    double[][] found = search(pixels, targets);
    IntStream.Builder failed = IntStream.builder();
    double[][] fitted = new double[size][TILE];
    for (int first = 0; first < pixels.length; first += TILE) {
      int[] some = Arrays.copyOfRange(pixels, first, Math.min(pixels.length, first + TILE));
      recover(some, found, result);
      lanes.projectTile(marks, rows, fitted, 0);
      for (int lane = 0; lane < some.length; lane++) {
        int p = some[lane];
        double error = block.energies()[p];
        double gap = 0;
        for (int k = 0; k < size; k++) {
          double residual = targets[k][p] - fitted[k][lane];
          gap += (residual - found[k][p]) * (residual - found[k][p]);
          error += k < size - 1 ? residual * residual - targets[k][p] * targets[k][p] : 0;
        }
        result.errors()[p] = Math.max(0, error);
        boolean optimal = gap <= TOLERANCE * TOLERANCE * (block.energies()[p] + lastRow * lastRow);
        if (!optimal) {
          failed.add(p);
        }
      }
    }
    return failed.build().toArray();
  }

  /** By coordinate, then pixel: y. A lane takes the next pixel as soon as its own is done. */
  private double[][] search(int[] pixels, double[][] targets) {
    double[][] found = new double[size][targets[0].length];
    double[] rightSides = new double[duals.length];
    double[] changes = new double[TILE];
    int[] steps = new int[TILE];
    int[] held = new int[TILE];
    Arrays.fill(held, -1);
    for (int next = 0, done = 0; done < pixels.length; ) {
      for (int lane = 0; lane < TILE && next < pixels.length; lane++) {
        if (held[lane] < 0) {
          held[lane] = pixels[next++];
          steps[lane] = 0;
          start(lane, held[lane], targets, rightSides);
        }
      }
      lanes.projectTile(marks, outerProducts, systems, 0);
      System.arraycopy(rightSides, 0, duals, 0, duals.length);
      lanes.solveDefinite(systems, ridge, duals);
      lanes.projectTile(duals, columns, slopes, 0);
      lanes.markPositive(slopes, marks, changes);
      for (int lane = 0; lane < TILE; lane++) {
        if (held[lane] >= 0 && (changes[lane] == 0 || ++steps[lane] == MOST_STEPS)) {
          for (int k = 0; k < size; k++) {
            found[k][held[lane]] = duals[k * TILE + lane];
          }
          held[lane] = -1;
          done++;
        }
      }
    }
    return found;
  }

  private void start(int lane, int pixel, double[][] targets, double[] rightSides) {
    for (int k = 0; k < size; k++) {
      rightSides[k * TILE + lane] = ridge * targets[k][pixel];
    }
    for (int at = lane; at < marks.length; at += TILE) {
      marks[at] = 1;
    }
  }

  /** Writes the x of at most a tile of pixels to the result, and in place of the marks. */
  private void recover(int[] pixels, double[][] found, Abundances result) {
    for (int lane = 0; lane < pixels.length; lane++) {
      for (int k = 0; k < size; k++) {
        duals[k * TILE + lane] = found[k][pixels[lane]] / ridge;
      }
    }
    lanes.projectTile(duals, columns, slopes, 0);
    double[] values = result.values();
    for (int j = 0; j < rank; j++) {
      double[] slope = slopes[j];
      for (int lane = 0; lane < pixels.length; lane++) {
        // The positive part, exactly and without a branch.
        double x = 0.5 * (slope[lane] + Math.abs(slope[lane]));
        marks[j * TILE + lane] = x;
        values[pixels[lane] * rank + j] = x;
      }
    }
  }
}
