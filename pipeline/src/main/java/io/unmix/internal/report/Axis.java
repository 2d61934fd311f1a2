package io.unmix.internal.report;

import io.unmix.internal.text.Words;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** One axis of a chart, with round ticks. On a logarithmic one, the ends are exponents. */
record Axis(String label, double low, double high, boolean logarithmic) {
  /** The label of an axis whose values are days since 1970. */
  static final String DATE = "Date";

  /** That of one whose values count images. */
  static final String IMAGE = "Image";

  private static final int TICKS = 6;

  /** The value of a date. */
  static Optional<Double> day(String date) {
    try {
      return Optional.of((double) LocalDate.parse(date.replaceFirst("T.*", "")).toEpochDay());
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** What stands at a tick. */
  String text(double tick) {
    return label.equals(DATE)
        ? LocalDate.ofEpochDay((long) tick).toString()
        : Words.rounded(tick, 6);
  }

  /** An axis that holds the values that it can show. */
  static Axis over(String label, DoubleStream values, boolean logarithmic) {
    DoubleSummaryStatistics range =
        values
            .map(v -> logarithmic ? Math.log10(v) : v)
            .filter(Double::isFinite)
            .summaryStatistics();
    double low = range.getCount() == 0 ? 0 : range.getMin();
    double high = range.getCount() == 0 ? 1 : range.getMax();
    double margin =
        high - low > 1e-9 * Math.abs(high)
            ? 0.03 * (high - low)
            : high == 0 ? 1 : 0.1 * Math.abs(high);
    return new Axis(label, low == 0 && !logarithmic ? 0 : low - margin, high + margin, logarithmic);
  }

  /** Where a value lies, from 0 to 1. */
  double share(double value) {
    return ((logarithmic ? Math.log10(value) : value) - low) / (high - low);
  }

  double[] ticks() {
    if (!logarithmic) {
      return round(
          low,
          high,
          label.equals(DATE) ? Math.max(1, (high - low) / 4) : label.equals(IMAGE) ? 1 : 0);
    }
    if (high - low < 0.8) {
      return round(Math.pow(10, low), Math.pow(10, high), 0);
    }
    if (high - low < 2.5) {
      return IntStream.rangeClosed((int) Math.floor(low), (int) Math.ceil(high))
          .boxed()
          .flatMapToDouble(
              exponent -> DoubleStream.of(1, 2, 5).map(factor -> factor * Math.pow(10, exponent)))
          .filter(tick -> share(tick) >= 0 && share(tick) <= 1)
          .toArray();
    }
    return Arrays.stream(round(low, high, 1)).map(exponent -> Math.pow(10, exponent)).toArray();
  }

  private static double[] round(double from, double to, double leastStep) {
    double rough = Math.max(leastStep, (to - from) / TICKS);
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        DoubleStream.of(1, 2, 5, 10)
            .map(factor -> factor * power)
            .filter(s -> s >= rough)
            .findFirst()
            .orElse(rough);
    return LongStream.rangeClosed((long) Math.ceil(from / step), (long) Math.floor(to / step))
        .mapToDouble(i -> i * step)
        .toArray();
  }
}
