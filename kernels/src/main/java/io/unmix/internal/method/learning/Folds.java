package io.unmix.internal.method.learning;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import java.util.Arrays;
import java.util.Comparator;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The parts of the training pixels that are held out in turn. Neighbours are alike, so a random
 * part would flatter the map. These are strips across the pixels' long axis.
 *
 * @param of by pixel, its fold
 * @param places the number of different places
 */
public record Folds(int[] of, int places) {
  public static final int COUNT = 5;

  /** Gives each strip as many places. A plot that was seen on several dates stays in one. */
  public static Folds across(double[][] places) {
    double[][] centred =
        Spectra.transpose(
            Arrays.stream(Spectra.transpose(places))
                .map(Spectra::centred)
                .toArray(double[][]::new));
    double[][] axis = Subspace.ofScatter(Spectra.scatter(centred), 1).basis();
    TreeMap<double[], Integer> ranks =
        new TreeMap<>(
            Comparator.<double[]>comparingDouble(at -> Spectra.total(Spectra.products(axis, at)))
                .thenComparing(Arrays::compare));
    Arrays.stream(centred).forEach(place -> ranks.put(place, 0));
    int[] next = {0};
    ranks.replaceAll((place, none) -> next[0]++);
    return new Folds(
        Arrays.stream(centred)
            .mapToInt(place -> ranks.getOrDefault(place, 0) * COUNT / ranks.size())
            .toArray(),
        ranks.size());
  }

  /** The pixels of one fold. */
  int[] in(int fold) {
    return IntStream.range(0, of.length).filter(i -> of[i] == fold).toArray();
  }
}
