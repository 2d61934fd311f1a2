package io.unmix.internal.recipe;

import io.unmix.internal.math.linalg.NarrowPlanes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.StoredValues;
import io.unmix.internal.math.vectorization.ClusterLanes;
import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.nnls.PixelSolver;
import io.unmix.internal.method.nnls.TabulatedPivoting;
import io.unmix.internal.method.sparse.Arborescent;
import io.unmix.internal.method.sparse.FrontSolver;
import io.unmix.internal.method.sparse.SizeRange;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Runs the vector loops on made-up pixels while Spark starts on another core, just often enough for
 * the JVM to compile them. Until it has, they are many times as slow, and tasks that ran them would
 * keep the compiler from its core.
 */
public final class Rehearsal {
  private static final int BANDS = 64;
  private static final int PIXELS = 256;
  private static final int RANK = 6;

  private Rehearsal() {}

  /** Starts it in the background, unless there is only one core. */
  public static void start() {
    if (Runtime.getRuntime().availableProcessors() > 1) {
      Thread thread = new Thread(Rehearsal::run, "rehearsal");
      thread.setDaemon(true);
      thread.start();
    }
  }

  /**
   * In the order in which a job needs the loops. The counts pass the thresholds of
   * conf/jvm.options.
   */
  private static void run() {
    Lanes lanes = Vectorization.chosen().lanes();
    if (lanes.vectorBits() == 0) {
      return;
    }
    SplittableRandom random = new SplittableRandom(0);
    NarrowPlanes.Shorts numbers = NarrowPlanes.shorts(BANDS, PIXELS, false);
    for (short[] plane : numbers.planes()) {
      for (int p = 0; p < PIXELS; p++) {
        plane[p] = (short) random.nextInt(-400, 600);
      }
    }
    double[][] spectra = new double[RANK][];
    Arrays.setAll(spectra, j -> random.doubles(BANDS).toArray());
    Dictionary dictionary = Dictionary.of(spectra);
    boolean[] valid = new boolean[PIXELS];
    Arrays.fill(valid, true);
    PixelBlock block =
        new PixelBlock(
            0,
            new StoredValues(
                numbers,
                Spectra.filled(BANDS, 1),
                new double[BANDS],
                null,
                () -> new double[BANDS][PIXELS]),
            valid);
    repeat(40, () -> numbers.extremes(PIXELS));
    repeat(15, () -> block.project(spectra));
    repeat(15, () -> block.project(Arrays.copyOf(spectra, RANK / 2)));

    int[] zeros = new int[PIXELS];
    repeat(
        50,
        () ->
            lanes
                .clusters()
                .cosines(
                    ClusterLanes.ROW,
                    spectra[0],
                    zeros,
                    PIXELS,
                    spectra[1],
                    zeros,
                    new long[PIXELS]));
    repeat(
        50,
        () ->
            lanes
                .clusters()
                .addByLabel(
                    numbers.planes(), (short) 0, zeros, new long[ClusterLanes.rowLength(BANDS)]));

    Correlations products = dictionary.correlate(block);
    PixelSolver nnls = TabulatedPivoting.orActiveSet(dictionary);
    repeat(8, () -> nnls.solveAll(products, Abundances.zero(RANK, PIXELS)));
    FrontSolver walk =
        Arborescent.solver(
            lanes, dictionary, new SizeRange(1, RANK), Arborescent.DEFAULT_NODE_LIMIT);
    repeat(25, () -> walk.solve(products));
  }

  private static void repeat(int times, Runnable work) {
    for (int i = 0; i < times; i++) {
      work.run();
    }
  }
}
