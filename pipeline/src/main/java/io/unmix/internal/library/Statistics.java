package io.unmix.internal.library;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Finds the totals, means and spreads among the spectra of a table. A name only raises the
 * question; the values must show that it is what the name says.
 */
public final class Statistics {
  /** What rounding for display can change, relative to the whole spectrum. */
  private static final double ROUNDED = 0.02;

  /** "Mean soil" may be a measured spectrum that is merely close to the mean of the others. */
  private static final double EXACT = 1e-5;

  /** What can only be the spread of the column before it. R and pandas number a repeated label. */
  private static final Pattern BARE_SPREAD =
      Pattern.compile("(sd|std?\\s?dev|std|standard (deviation|error)|uncertainty|error)( \\d+)?");

  private enum Kind {
    SUM(
        "(grand |sub ?)?(totals?|totale|totaal|totalt|sum|summe|somme|suma|soma|gesamt(summe|ergebnis)?)( général| general)?|all|合计|合計|总计|итого",
        Spectra::total),
    SPREAD(
        "(mean )?(sd|se|sem|std?\\s?(dev|err)?|stdev( [sp])?|sigma|standard (deviation|error)|uncertainty|unc|err|error)",
        values -> deviation(values, 1)),
    MEAN("mean|average|avg|mittelwert|moyenne|media|promedio|all", Statistics::mean),
    MEDIAN("median", Statistics::median),
    LEAST("min|minimum", values -> Arrays.stream(values).min().orElse(0)),
    MOST("max|maximum", values -> Arrays.stream(values).max().orElse(0)),
    COUNT("count", values -> values.length);

    private final Pattern word;
    private final ToDoubleFunction<double[]> of;

    Kind(String words, ToDoubleFunction<double[]> of) {
      this.word = Pattern.compile("(?<=^| )(?:" + words + ")(?= |$)");
      this.of = of;
    }
  }

  private final double[][] spectra;
  private final List<String> labels;
  private final boolean[] plain;

  private Statistics(Library library) {
    spectra = library.spectra();
    labels = library.names().stream().map(Statistics::words).toList();
    plain = new boolean[spectra.length];
    for (int i = 0; i < plain.length; i++) {
      plain[i] = !isName(labels.get(i));
    }
  }

  /** Whether a label is nothing but the name of a statistic. */
  public static boolean isName(String label) {
    String words = words(label);
    return Arrays.stream(Kind.values()).anyMatch(kind -> kind.word.matcher(words).matches());
  }

  /** Whether a number is the sum of some values, as a spreadsheet would show it. */
  public static boolean isSum(double number, double[] values) {
    double sum = Arrays.stream(values).filter(Double::isFinite).sum();
    return Math.abs(number - sum) <= ROUNDED * Math.abs(sum);
  }

  private static String words(String label) {
    return label.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]+", " ").strip();
  }

  /** A library that has no parts, without its statistics. */
  public static Library removed(Library library, Consumer<Notice> notices) {
    Statistics statistics = new Statistics(library);
    List<Integer> kept = new ArrayList<>();
    List<String> dropped = new ArrayList<>();
    int groupStart = 0;
    for (int i = 0; i < library.names().size(); i++) {
      String name = "'" + library.names().get(i) + "'";
      if (statistics.summarizes(i, groupStart) || statistics.accompanies(i)) {
        dropped.add(name);
        statistics.plain[i] = false;
        groupStart = i + 1;
      } else {
        kept.add(i);
        if (!statistics.plain[i]
            && library.names().size() > 1
            && !Kind.MEAN.word.matcher(statistics.labels.get(i)).matches()) {
          notices.accept(
              Notice.note(
                  "statistic-kept",
                  "Taking "
                      + name
                      + " of "
                      + library.file().name()
                      + " for a material, since its values do not follow from the other spectra."));
        }
      }
    }
    if (dropped.isEmpty() || kept.isEmpty()) {
      return library;
    }
    notices.accept(
        Notice.note(
            "statistics",
            "Leaving out "
                + Words.listed(dropped)
                + " of "
                + library.file().name()
                + ": statistics of other spectra are no materials."));
    return library.select(kept.stream().mapToInt(i -> i).toArray());
  }

  /** Whether a spectrum is a statistic of all the others, or of its group as a subtotal is. */
  private boolean summarizes(int index, int groupStart) {
    String label = labels.get(index);
    if (label.isEmpty()) {
      double[][] others = others(0, index, index);
      return index == spectra.length - 1
          && others.length > 1
          && equals(spectra[index], others, Spectra::total, ROUNDED);
    }
    return Arrays.stream(Kind.values())
        .filter(kind -> kind.word.matcher(label).find())
        .anyMatch(
            kind ->
                is(kind, index, others(0, spectra.length, index))
                    || is(kind, index, others(groupStart, index, index)));
  }

  private double[][] others(int from, int to, int index) {
    return Spectra.select(
        spectra, IntStream.range(from, to).filter(i -> i != index && plain[i]).toArray());
  }

  private boolean is(Kind kind, int index, double[][] others) {
    double[] spectrum = spectra[index];
    boolean bare = kind.word.matcher(labels.get(index)).matches();
    double tolerance = bare && others.length > 1 ? ROUNDED : EXACT;
    if (kind == Kind.SUM) {
      // A sum may take in the header or be out of date, and a pivot table's "total" is a mean.
      return equals(spectrum, others, kind.of, others.length > 1 ? ROUNDED : EXACT)
          || equals(spectrum, others, Statistics::mean, tolerance)
          || (bare
              && others.length > 1
              && Arrays.stream(others).allMatch(other -> isBelow(other, spectrum)));
    }
    return others.length > 1
        && (equals(spectrum, others, kind.of, tolerance)
            || (kind == Kind.SPREAD
                && equals(spectrum, others, values -> deviation(values, 0), tolerance)));
  }

  private static boolean isBelow(double[] low, double[] high) {
    return IntStream.range(0, low.length).noneMatch(band -> low[band] > high[band]);
  }

  private static boolean equals(
      double[] spectrum,
      double[][] others,
      ToDoubleFunction<double[]> statistic,
      double tolerance) {
    double error = 0;
    double size = 0;
    for (int band = 0; band < spectrum.length; band++) {
      double[] values =
          Arrays.stream(Spectra.column(others, band)).filter(Double::isFinite).toArray();
      double expected = values.length == 0 ? Double.NaN : statistic.applyAsDouble(values);
      if (Double.isFinite(expected) && Double.isFinite(spectrum[band])) {
        error += (spectrum[band] - expected) * (spectrum[band] - expected);
        size += expected * expected;
      }
    }
    return size > 0 && error <= tolerance * tolerance * size;
  }

  /** Whether a spectrum is the spread or a bound of another, as "soil sd" is of "soil mean". */
  private boolean accompanies(int index) {
    String label = labels.get(index);
    for (Kind kind : List.of(Kind.SPREAD, Kind.LEAST, Kind.MOST)) {
      if (!kind.word.matcher(label).find()) {
        continue;
      }
      String stem = words(kind.word.matcher(label).replaceFirst(""));
      Optional<double[]> centre =
          IntStream.range(0, spectra.length)
              .filter(i -> i != index && !labels.get(i).isEmpty())
              .filter(
                  i ->
                      isCentre(i, kind, stem)
                          || (kind == Kind.SPREAD
                              && i == index - 1
                              && BARE_SPREAD.matcher(label).matches()))
              .mapToObj(i -> spectra[i])
              .findFirst();
      if (centre.isEmpty()) {
        continue;
      }
      double[] own = spectra[index];
      double[] other = centre.get();
      boolean below = isBelow(own, other);
      boolean above = isBelow(other, own);
      // ENVI plots a region's mean between "Mean-StdDev" and "Mean+StdDev".
      boolean spread =
          label.startsWith("mean s") ? below || above : Axes.peak(own) < Axes.peak(other) / 2;
      if (kind == Kind.SPREAD ? spread : kind == Kind.LEAST ? below : above) {
        return true;
      }
    }
    return false;
  }

  /** Bounds come with a mean; "soil min" beside "soil" may be a mineral soil. */
  private boolean isCentre(int index, Kind kind, String stem) {
    Matcher mean = Kind.MEAN.word.matcher(labels.get(index));
    return (kind == Kind.SPREAD || mean.find()) && stem.equals(words(mean.replaceFirst("")));
  }

  private static double mean(double[] values) {
    return Spectra.total(values) / values.length;
  }

  private static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  private static double deviation(double[] values, int lostDegrees) {
    return Spectra.norm(Spectra.centred(values)) / Math.sqrt(values.length - lostDegrees);
  }
}
