package io.unmix.studies;

import io.unmix.arrays.AbundanceSolver;
import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Spectra;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/** Sections 3.5.1 and 3.5.2 of Nadisic's thesis: how often a solver recovers a sparse support. */
class SupportStudy {
  private static final int[][] PUBLISHED = {
    {100, 100, 100},
    {48, 97, 99},
    {73, 13, 100},
    {36, 8, 88},
    {100, 100, 100},
    {30, 78, 80},
    {79, 14, 100},
    {24, 2, 70},
    {83, 24, 100},
    {16, 11, 36},
    {70, 4, 100},
    {14, 2, 19}
  };

  static int successes(
      String solver, int bands, int rank, int size, boolean ill, double noise, int runs) {
    SplittableRandom random = new SplittableRandom(bands);
    int successes = 0;
    for (int run = 0; run < runs; run++) {
      double[][] uniform = Problems.uniform(random, rank, bands);
      double[][] spectra = ill ? illConditioned(uniform) : uniform;
      double[] truth = Studies.sparse(random, rank, size);
      double[][] pixel =
          Studies.noisy(random, new double[][] {Spectra.combine(spectra, truth)}, noise);
      double[] found =
          new AbundanceSolver()
              .solver(solver)
              .maxMaterials(size)
              .solve(spectra, pixel)
              .abundances()[0];
      successes += IntStream.range(0, rank).allMatch(j -> found[j] > 0 == truth[j] > 0) ? 1 : 0;
    }
    return successes;
  }

  private static double[][] illConditioned(double[][] spectra) {
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(true, true, true);
    svd.decompose(new DMatrixRMaj(spectra));
    double[][] directions = svd.getV(null, true).get2DData();
    int[] order = Spectra.largest(svd.getSingularValues(), spectra.length);
    for (int i = 0; i < order.length; i++) {
      directions[order[i]] =
          Spectra.scaled(directions[order[i]], Math.pow(10, -4 + 4.0 * i / (order.length - 1)));
    }
    return Arrays.stream(svd.getU(null, false).get2DData())
        .map(row -> Spectra.combine(directions, row))
        .toArray(double[][]::new);
  }

  static void print() {
    Studies.table(
        "Supports recovered of 100, r = 10, k = 6 (published)",
        "m",
        "Dictionary",
        "Noise",
        "homotopy",
        "nnomp",
        "arborescent");
    for (int setting = 0; setting < PUBLISHED.length; setting++) {
      int bands = new int[] {1000, 100, 10}[setting / 4];
      boolean ill = setting % 4 > 1;
      List<Object> cells =
          new ArrayList<>(
              List.of(bands, ill ? "ill-conditioned" : "well-conditioned", setting % 2 * 5 + "%"));
      for (String solver : List.of("homotopy", "nnomp", "arborescent")) {
        cells.add(
            successes(solver, bands, 10, 6, ill, setting % 2 * 0.05, 100)
                + " ("
                + PUBLISHED[setting][cells.size() - 3]
                + ")");
      }
      Studies.row(cells.toArray());
    }
    Studies.table(
        "r = 30, k = 15, m = 1000, arborescent",
        "Noise",
        "Supports recovered of 100",
        "Milliseconds per problem, with generating it");
    for (int noise : new int[] {0, 5}) {
      int[] found = new int[1];
      double seconds =
          Studies.seconds(
              () -> found[0] = successes("arborescent", 1000, 30, 15, false, noise / 100.0, 100));
      Studies.row(noise + "%", found[0], 10 * seconds);
    }
  }
}
