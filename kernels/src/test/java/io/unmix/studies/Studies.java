package io.unmix.studies;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The papers' synthetic experiments at full size, as Markdown. scripts/reproduce runs them. */
public final class Studies {
  private Studies() {}

  /** Takes a study's name, and a CSV file of the USGS spectra, one per row. */
  public static void main(String[] args) throws IOException {
    double[][] usgs =
        Files.readAllLines(Path.of(args[1])).stream()
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new);
    switch (args[0]) {
      case "supports" -> SupportStudy.print();
      case "middle-points" -> MiddlePointStudy.print();
      case "smoothing" -> SmoothingStudy.print(Spectra.select(usgs, Spa.select(usgs, 10)));
      case "brassens" -> BrassensStudy.print();
      case "anti-lopsided" -> LopsidedStudy.print();
      case "sgm" -> SgmStudy.print(Spectra.select(usgs, Spa.select(usgs, 3)));
      case "unimodal" -> UnimodalStudy.print();
      default -> throw new IllegalArgumentException("no study is named " + args[0]);
    }
  }

  static void table(String title, Object... header) {
    System.out.println("\n### " + title + "\n");
    row(header);
    System.out.println("|" + "---|".repeat(header.length));
  }

  static void row(Object... cells) {
    System.out.println(
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double value ? number(value) : cell.toString())
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value)
        .round(new MathContext(3))
        .stripTrailingZeros()
        .add(BigDecimal.ZERO)
        .toString();
  }

  static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  static double[] summingToOne(double[] values) {
    return Spectra.scaled(values, 1 / Spectra.total(values));
  }

  /** Uniform values at {@code count} random places. */
  static double[] sparse(SplittableRandom random, int length, int count) {
    double[] values = new double[length];
    random.ints(0, length).distinct().limit(count).forEach(i -> values[i] = random.nextDouble());
    return values;
  }

  /** With Gaussian noise of a given share of their norm. */
  static double[][] noisy(SplittableRandom random, double[][] rows, double share) {
    double[] flat = Products.flatten(rows, 0, rows.length);
    Spectra.addScaled(
        flat, share * Spectra.norm(flat), Spectra.unit(Problems.gaussian(random, flat.length)));
    return Products.unflatten(flat, rows.length, rows[0].length);
  }

  /** How many of the wanted spectra are among the found ones. */
  static long recovered(double[][] wanted, double[][] found) {
    return Arrays.stream(wanted)
        .filter(
            spectrum ->
                Arrays.stream(found).anyMatch(other -> Spectra.angle(spectrum, other) < 1e-9))
        .count();
  }
}
