package io.unmix.studies;

import io.unmix.arrays.EndmemberFinder;
import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Spectra;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Table 5.1 of Nadisic's thesis: two of the vertices lie inside the hull of the others. */
class BrassensStudy {
  record Round(boolean exact, int candidates, double seconds) {}

  static Round round(int bands, double noise, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int rank = bands + 2;
    double[][] exterior =
        Arrays.stream(Problems.uniform(random, bands, bands))
            .map(Studies::summingToOne)
            .toArray(double[][]::new);
    double[][] vertices =
        IntStream.range(0, rank)
            .mapToObj(
                j ->
                    j < bands
                        ? exterior[j]
                        : Studies.summingToOne(
                            Spectra.combine(exterior, random.doubles(bands).toArray())))
            .toArray(double[][]::new);
    double[][] pixels =
        Studies.noisy(
            random,
            IntStream.range(0, 5 * rank)
                .mapToObj(
                    p ->
                        p < rank
                            ? vertices[p]
                            : Spectra.combine(
                                vertices,
                                Studies.summingToOne(Studies.sparse(random, rank, bands - 1))))
                .toArray(double[][]::new),
            noise);
    List<String> notices = new ArrayList<>();
    long start = System.nanoTime();
    double[][] found =
        new EndmemberFinder()
            .extractor("brassens")
            .pixelMaterials(bands - 1)
            .noiseLevel(500 * noise)
            .notices(notices::add)
            .find(pixels);
    return new Round(
        found.length == rank && Studies.recovered(Arrays.copyOf(pixels, rank), found) == rank,
        Integer.parseInt(notices.get(0).replaceFirst(".* of (\\d+) .*", "$1")),
        (System.nanoTime() - start) / 1e9);
  }

  static void print() {
    Studies.table(
        "Brassens, median of 30 rounds (published)",
        "m",
        "n",
        "r",
        "k",
        "Rounds with exactly the vertices",
        "Interior candidates",
        "Seconds");
    for (int m = 3; m <= 6; m++) {
      int bands = m;
      List<Round> rounds = IntStream.range(0, 30).mapToObj(seed -> round(bands, 0, seed)).toList();
      Studies.row(
          m,
          5 * m + 10,
          m + 2,
          m - 1,
          rounds.stream().filter(Round::exact).count(),
          Studies.median(rounds.stream().mapToDouble(round -> round.candidates - bands))
              + " ("
              + new double[] {5.5, 8.5, 9.5, 13}[m - 3]
              + ")",
          String.format(
              Locale.ROOT,
              "%.4f (%s)",
              Studies.median(rounds.stream().mapToDouble(Round::seconds)),
              new double[] {0.26, 3.3, 38.71, 395.88}[m - 3]));
    }
  }
}
