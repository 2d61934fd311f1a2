package io.unmix.internal.stage.abundance;

import io.unmix.diagnostics.Accuracy;
import io.unmix.internal.math.linalg.Spectra;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * How well a map gives one class's true fractions. The spreads are sums of products about the
 * means, which keep their digits over any number of places.
 */
public record Score(
    long count,
    double meanTruth,
    double meanMapped,
    double truthSpread,
    double mappedSpread,
    double jointSpread,
    double squaredError) {
  /** That of no places. */
  public static final Score EMPTY = new Score(0, 0, 0, 0, 0, 0, 0);

  /** That of a short run of at least one place. */
  public static Score of(double[] truth, double[] mapped, int count) {
    double sumX = 0;
    double sumY = 0;
    double sumXx = 0;
    double sumYy = 0;
    double sumXy = 0;
    double squaredError = 0;
    for (int p = 0; p < count; p++) {
      // Taken from the first place, so that a constant has a spread of exactly zero.
      double x = truth[p] - truth[0];
      double y = mapped[p] - mapped[0];
      sumX += x;
      sumY += y;
      sumXx += x * x;
      sumYy += y * y;
      sumXy += x * y;
      squaredError += (mapped[p] - truth[p]) * (mapped[p] - truth[p]);
    }
    return new Score(
        count,
        truth[0] + sumX / count,
        mapped[0] + sumY / count,
        sumXx - sumX * sumX / count,
        sumYy - sumY * sumY / count,
        sumXy - sumX * sumY / count,
        squaredError);
  }

  /** That of the places of both. */
  public Score plus(Score other) {
    double share = (double) other.count / (double) Math.max(1, count + other.count);
    double weight = (double) count * share;
    double x = other.meanTruth - meanTruth;
    double y = other.meanMapped - meanMapped;
    return new Score(
        count + other.count,
        meanTruth + share * x,
        meanMapped + share * y,
        truthSpread + other.truthSpread + weight * x * x,
        mappedSpread + other.mappedSpread + weight * y * y,
        jointSpread + other.jointSpread + weight * x * y,
        squaredError + other.squaredError);
  }

  /** The root-mean-square error. */
  public double rmse() {
    return Math.sqrt(squaredError / (double) count);
  }

  /** The mean of the map less the truth. */
  public double bias() {
    return meanMapped - meanTruth;
  }

  /** The squared correlation; NaN if either side is constant. */
  public double r2() {
    return Math.min(1, jointSpread * jointSpread / (truthSpread * mappedSpread));
  }

  /** The error of a map that holds the true mean everywhere. */
  public double constantRmse() {
    return Math.sqrt(truthSpread / (double) count);
  }

  /** The root of the mean square of an error over some classes. */
  public static double pooled(List<Score> scores, ToDoubleFunction<Score> error) {
    return Spectra.norm(scores.stream().mapToDouble(error).toArray()) / Math.sqrt(scores.size());
  }

  /**
   * The figures of some rows of fractions, each by class.
   *
   * @param constant what a map without the spectra gives each row
   */
  public static Accuracy accuracy(
      String source, List<String> names, double[][] truth, double[][] mapped, double[][] constant) {
    return accuracy(source, names, byClass(truth, mapped), byClass(truth, constant));
  }

  /** The same from each class's score, and that of the constant map. */
  public static Accuracy accuracy(
      String source, List<String> names, List<Score> scores, List<Score> constants) {
    return new Accuracy(
        source,
        pooled(scores, Score::rmse),
        pooled(constants, Score::rmse),
        IntStream.range(0, names.size())
            .mapToObj(c -> scores.get(c).figures(names.get(c), constants.get(c).rmse()))
            .toList());
  }

  /** One for each column of some rows of fractions. */
  public static List<Score> byClass(double[][] truth, double[][] mapped) {
    return IntStream.range(0, truth[0].length)
        .mapToObj(c -> of(Spectra.column(truth, c), Spectra.column(mapped, c), truth.length))
        .toList();
  }

  /** What is reported of it. */
  public Accuracy.Material figures(String name, double constantRmse) {
    return new Accuracy.Material(
        name, rmse(), constantRmse, bias(), Double.isFinite(r2()) ? Double.valueOf(r2()) : null);
  }
}
