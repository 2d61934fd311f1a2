package io.unmix.internal.format.csv;

import io.unmix.internal.library.Axes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The vector of a sheet that says which bands its positions are, and the evidence for that. */
record Axis(int vector, Series series, List<String> labels, StageReports reports) {
  /** From the weakest to the strongest. */
  enum StageReports {
    /** The vector only names the positions, if there is one at all. */
    NONE,
    /** Its cells count, as those of spectra might. */
    COUNTS,
    /** Its label speaks of bands, and its cells are names. */
    LABEL,
    /** Its label or its values suggest bands. */
    LIKELY,
    /** It holds band numbers, and says so. */
    BAND_NUMBERS,
    /** It holds what can only be wavelengths. */
    WAVELENGTHS,
    /** It holds wavelengths, and says so. */
    DECLARED;

    boolean atLeast(StageReports other) {
      return compareTo(other) >= 0;
    }
  }

  static final Axis NONE = new Axis(-1, Series.NONE, List.of(), StageReports.NONE);

  /** The best one. An index may stand before it, and it may stand anywhere if it has a label. */
  static Axis of(Sheet sheet) {
    Axis best = NONE;
    boolean leading = true;
    for (int v = 0; v < sheet.vectors(); v++) {
      List<String> labels = sheet.labels(v);
      if (leading || labels.stream().anyMatch(Labels::speaksOfBands)) {
        Candidate candidate = new Candidate(sheet, v, Series.of(sheet, v), labels);
        Axis axis =
            new Axis(
                v, candidate.series(), labels, leading ? candidate.inFront() : candidate.further());
        boolean header = leading && sheet.isTextVector(v) && best.vector < 0;
        best = header || axis.beats(best) ? axis : best;
        leading &= candidate.mayPrecedeAxis();
      }
    }
    return best;
  }

  private boolean beats(Axis earlier) {
    // Of several that count, such as an index and the band numbers, the last is the user's own.
    boolean counts = reports == StageReports.COUNTS || reports == StageReports.BAND_NUMBERS;
    int order = rank().compareTo(earlier.rank());
    return order > 0 || (order == 0 && counts);
  }

  /** Wavelengths that are out of order say little about the table's direction, but are its axis. */
  private StageReports rank() {
    boolean shuffled =
        reports == StageReports.LIKELY
            && labels.stream().anyMatch(Labels::declaresWavelength)
            && !series.isCounting();
    return shuffled ? StageReports.DECLARED : reports;
  }

  /** Whether its label speaks of bands or wavelengths. */
  boolean isLabelled() {
    return labels.stream().anyMatch(Labels::speaksOfBands);
  }

  /** Whether nothing but its values make it an axis, so that the user should be told. */
  boolean isGuessed(Sheet sheet) {
    if (vector < 0 || sheet.isTextVector(vector) || isLabelled()) {
      return false;
    }
    // An index without a label is usual, but one of fractions could be a spectrum without a name.
    return labels.isEmpty()
        ? sheet.labelPositions() == 0 || (sheet.down() && Axes.peak(series.values()) < 1)
        : labels.stream().noneMatch(Labels::isMetadata);
  }

  /** Whether its series is all the bands, and not just some labels that hold numbers. */
  boolean marksBands(Sheet sheet) {
    if (series.size() == 0) {
      return false;
    }
    if (series.tag().isBare() || reports.atLeast(StageReports.WAVELENGTHS)) {
      return true;
    }
    int[] own = IntStream.of(series.positions()).sorted().toArray();
    return (reports == StageReports.COUNTS || reports == StageReports.BAND_NUMBERS)
        && IntStream.range(0, sheet.positions())
            .filter(p -> !sheet.isTextPosition(p) && Arrays.binarySearch(own, p) < 0)
            .mapToObj(p -> sheet.text(vector, p))
            .noneMatch(
                key ->
                    Labels.isColour(key) || (Tag.of(key).isPresent() && !Labels.isMetadata(key)));
  }

  /** All that it says about its unit. */
  String title() {
    List<String> words =
        new ArrayList<>(
            labels.stream()
                .filter(l -> Labels.hintsAtWavelength(l) || !Labels.unit(l).isEmpty())
                .toList());
    words.add(series.tag().prefix() + " " + series.tag().suffix());
    return String.join(" ", words).strip();
  }

  /** Its own label, if it has one. */
  Optional<String> label() {
    return labels.stream().findFirst();
  }
}
