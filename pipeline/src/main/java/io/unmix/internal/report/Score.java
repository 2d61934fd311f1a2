package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * How well a map gives one class's true fractions. It keeps sums, and an even sample for a scatter
 * plot.
 */
public final class Score {
  private static final int MOST_POINTS = 1500;

  private final String name;
  private final SimpleRegression sums = new SimpleRegression();
  private double error;
  private double squaredError;
  private int stride = 1;
  private List<double[]> points = new ArrayList<>();

  /** Starts without pixels. */
  public Score(String name) {
    this.name = name;
  }

  /** Adds a place. */
  public void add(double truth, double mapped) {
    if (sums.getN() % stride == 0) {
      points.add(new double[] {truth, mapped});
    }
    if (points.size() > MOST_POINTS) {
      points =
          IntStream.range(0, points.size())
              .filter(i -> i % 2 == 0)
              .mapToObj(points::get)
              .collect(Collectors.toCollection(ArrayList::new));
      stride *= 2;
    }
    sums.addData(truth, mapped);
    error += mapped - truth;
    squaredError += (mapped - truth) * (mapped - truth);
  }

  /** The class. */
  public String name() {
    return name;
  }

  /** The places that were added. */
  public long count() {
    return sums.getN();
  }

  /** The root-mean-square error. */
  public double rmse() {
    return Math.sqrt(squaredError / (double) count());
  }

  /** The mean of the map less the truth. */
  public double bias() {
    return error / (double) count();
  }

  /** The squared correlation; NaN if either side is constant. */
  public double r2() {
    return sums.getRSquare();
  }

  /** The error of a map that holds the true mean everywhere. */
  public double constantRmse() {
    return count() < 2 ? 0 : Math.sqrt(sums.getXSumSquares() / (double) count());
  }

  /** The page of some classes' scores. */
  public static String page(String title, String subtitle, List<Score> scores, int[] colours)
      throws IOException {
    return Html.page(
        "Accuracy report",
        title,
        subtitle,
        Html.section(
                "Scores",
                Html.numbers(
                    Stream.concat(
                        Stream.of(
                            Html.row("th", "Class", "RMSE", "RMSE of a constant", "Bias", "r²")),
                        IntStream.range(0, scores.size())
                            .mapToObj(j -> scores.get(j).row(colours[j])))))
            + Html.section(
                "Mapped against true fractions",
                Html.group(
                    "charts",
                    IntStream.range(0, Math.min(scores.size(), 2 * Palette.MATERIALS))
                        .mapToObj(j -> scores.get(j).plot(colours[j]))
                        .collect(Collectors.joining()))));
  }

  private String row(int colour) {
    return Html.row(
        "td",
        Stream.concat(
                Stream.of(Html.chip(colour, name)),
                DoubleStream.of(rmse(), constantRmse(), bias(), r2())
                    .mapToObj(value -> Double.isNaN(value) ? "–" : Text.format("%.3f", value)))
            .toArray(String[]::new));
  }

  private String plot(int colour) {
    double[] all =
        DoubleStream.concat(DoubleStream.of(0, 1), points.stream().flatMapToDouble(Arrays::stream))
            .toArray();
    Chart chart =
        new Chart(
                Axis.over("Reference", Arrays.stream(all), false),
                Axis.over("Map", Arrays.stream(all), false),
                false)
            .line(new double[] {0, 1}, new double[] {0, 1}, Palette.OTHER, "Agreement");
    points.forEach(point -> chart.point(point[0], point[1], colour, ""));
    return Html.figure(
        name, Html.group("scatter", chart.svg()), stride > 1 ? "One place in " + stride + "." : "");
  }
}
