package io.unmix.internal.method.purepixel;

import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * VCA, ALLS and smoothed VCA (Nadisic's thesis, Algorithms 2.1, 2.3 and 2.4). Each step draws a
 * direction in the signal subspace, orthogonal to the endmembers so far. VCA takes the pixel that
 * reaches farthest along it either way, and ALLS the mean of the farthest ones. Smoothed VCA first
 * picks one of the two ways, so that it never mixes opposite vertices. All trials share their
 * passes.
 *
 * @param smoothing the pixels that make one endmember
 * @param oneSided whether it picks a way first
 */
public record Vca(Pixels pixels, int smoothing, boolean oneSided, Aggregation aggregation) {

  private record Trial(SplittableRandom random, List<Pick> found) {
    double[] direction(Subspace signal) {
      double[] weights =
          DoubleStream.generate(random::nextGaussian).limit(signal.dimension()).toArray();
      return Spa.orthogonalPart(signal.spectrum(weights), Spa.basis(Pick.spectra(found)));
    }
  }

  /** The endmembers of the best of {@code count} trials, one for each direction of the signal. */
  public List<Pick> extract(Subspace signal, int count, long seed) {

    SplittableRandom seeds = new SplittableRandom(seed);
    List<Trial> trials =
        Stream.generate(() -> new Trial(seeds.split(), new ArrayList<>())).limit(count).toList();
    for (int step = 0; step < signal.dimension(); step++) {
      double[][] directions =
          trials.stream().map(trial -> trial.direction(signal)).toArray(double[][]::new);
      List<List<Leaders.Leader>> leaders =
          oneSided ? fartherSides(directions) : farthest(directions);
      List<double[][]> spectra = Leaders.spectra(pixels.blocks(), leaders);
      for (int i = 0; i < directions.length; i++) {
        trials.get(i).found.add(Pick.of(leaders.get(i), aggregation.apply(spectra.get(i))));
      }
    }
    return trials.get(trials.size() == 1 ? 0 : best(trials)).found;
  }

  private List<List<Leaders.Leader>> farthest(double[][] directions) {
    return Leaders.of(
        pixels.blocks(),
        directions.length,
        smoothing,
        block -> {
          double[][] scores = block.project(directions);
          Arrays.stream(scores).forEach(row -> Arrays.setAll(row, p -> Math.abs(row[p])));
          return scores;
        });
  }

  private List<List<Leaders.Leader>> fartherSides(double[][] directions) {
    List<List<Leaders.Leader>> sides =
        Leaders.of(
            pixels.blocks(),
            2 * directions.length,
            smoothing,
            block ->
                Arrays.stream(block.project(directions))
                    .flatMap(row -> Stream.of(row, Spectra.scaled(row, -1)))
                    .toArray(double[][]::new));
    double[] reach =
        sides.stream()
            .mapToDouble(
                side ->
                    Aggregation.median(side.stream().mapToDouble(Leaders.Leader::score).toArray()))
            .toArray();
    return IntStream.range(0, directions.length)
        .mapToObj(i -> sides.get(reach[2 * i] >= reach[2 * i + 1] ? 2 * i : 2 * i + 1))
        .toList();
  }

  /** The trial with the least NNLS error over all pixels. */
  private int best(List<Trial> trials) {
    List<Dictionary> dictionaries =
        trials.stream().map(trial -> Dictionary.of(Pick.spectra(trial.found))).toList();
    double[] errors =
        pixels
            .blocks()
            .map(
                block ->
                    dictionaries.stream()
                        .mapToDouble(dictionary -> dictionary.fit(block).totalError())
                        .toArray())
            .reduce(new double[trials.size()], Spectra::sum);
    return Spectra.argmin(errors);
  }
}
