package io.unmix.internal.stage.known;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.abundance.Projector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Pixels whose true fractions are known, as those of weighed powders are. They fix a factor for
 * each material, by which its abundance is multiplied before a pixel's are rescaled to add up to
 * one.
 *
 * @param name what a message calls the table
 * @param pixels their numbers
 * @param fractions by pixel, then material. Only their ratios count
 */
public record KnownFractions(
    String name, long[] pixels, List<String> materials, double[][] fractions) {
  /** A factor that rests on smaller fractions alone would be mostly noise. */
  private static final double SMALL = 0.05;

  /**
   * Unmixes the pixels by plain NNLS, and returns one factor for each map, the first being 1.
   *
   * @param maps their names
   */
  public double[] factors(Pixels image, Projector projector, Classes classes, List<String> maps) {
    double[][] truth =
        Spectra.map(Spectra.columns(fractions, columnsOf(maps)), KnownFractions::shares);
    long[] sorted = Arrays.stream(pixels).sorted().distinct().toArray();
    List<double[]> spectra = Leaders.spectraAt(image.blocks(), sorted);
    double[][] solved = new double[pixels.length][];
    for (int row = 0; row < pixels.length; row++) {
      double[] spectrum = spectra.get(Arrays.binarySearch(sorted, pixels[row]));
      if (Spectra.norm(spectrum) == 0) {
        throw refusal(
            "its pixel at " + image.place(pixels[row]) + " is masked or has no valid values");
      }
      Dictionary dictionary = projector.dictionary();
      solved[row] =
          shares(classes.sum(dictionary.fit(projector.seen(new double[][] {spectrum}))).values());
    }
    double[] factors = fit(truth, solved, maps);
    for (int j = 0; j < maps.size(); j++) {
      int material = j;
      if (IntStream.range(0, truth.length)
          .noneMatch(
              row -> Math.min(truth[row][material], 1 - truth[row][material]) >= SMALL - 1e-9)) {
        throw refusal(
            "no mixture in it holds 5% to 95% of '"
                + maps.get(j)
                + "', which its factor needs. Add a pixel that does");
      }
    }
    return factors;
  }

  private static double[] shares(double[] amounts) {
    double total = Spectra.total(amounts);
    return Spectra.scaled(amounts, total > 0 ? 1 / total : 0);
  }

  private int[] columnsOf(List<String> maps) {
    int[] columns =
        maps.stream()
            .mapToInt(
                map ->
                    materials.contains(map)
                        ? materials.indexOf(map)
                        : IntStream.range(0, materials.size())
                            .filter(c -> materials.get(c).equalsIgnoreCase(map))
                            .findFirst()
                            .orElse(-1))
            .toArray();
    if (Arrays.stream(columns).filter(column -> column >= 0).distinct().count()
        < Math.max(maps.size(), materials.size())) {
      throw refusal(
          "it needs one column for each material. The materials are "
              + maps
              + ", and it has "
              + materials);
    }
    return columns;
  }

  /**
   * Least squares for the factors' logarithms over all pairs of materials in a pixel, each weighed
   * by its amounts.
   */
  private double[] fit(double[][] truth, double[][] solved, List<String> maps) {
    int rank = maps.size();
    DMatrixRMaj links = new DMatrixRMaj(rank, rank);
    DMatrixRMaj ratios = new DMatrixRMaj(rank, 1);
    for (int row = 0; row < truth.length; row++) {
      for (int i = 0; i < rank; i++) {
        for (int j = 0; j < rank; j++) {
          double weight = truth[row][i] * solved[row][i] * truth[row][j] * solved[row][j];
          if (i != j && weight > 0) {
            links.add(i, i, weight);
            links.add(i, j, -weight);
            ratios.add(
                i,
                0,
                weight
                    * Math.log(truth[row][i] * solved[row][j] / (solved[row][i] * truth[row][j])));
          }
        }
      }
    }
    requireLinked(links, maps);
    links.add(0, 0, 1);
    DMatrixRMaj logarithms = new DMatrixRMaj(rank, 1);
    if (!CommonOps_DDRM.solve(links, ratios, logarithms)) {
      throw refusal("its fractions are too small to fix the factors");
    }
    return Arrays.stream(logarithms.data)
        .map(value -> Math.exp(value - logarithms.data[0]))
        .toArray();
  }

  private void requireLinked(DMatrixRMaj links, List<String> maps) {
    List<Integer> reached = new ArrayList<>(List.of(0));
    for (int next = 0; next < reached.size(); next++) {
      for (int j = 0; j < maps.size(); j++) {
        if (links.get(reached.get(next), j) < 0 && !reached.contains(j)) {
          reached.add(j);
        }
      }
    }
    for (int j = 0; j < maps.size(); j++) {
      if (!reached.contains(j)) {
        throw refusal(
            "no mixture in it relates '"
                + maps.get(j)
                + "' to '"
                + maps.get(0)
                + "', or unmixing finds none of one of them there. Add a pixel that holds a fifth or more of each");
      }
    }
  }

  private BadInputException refusal(String cause) {
    return new BadInputException(name + ": " + cause);
  }
}
