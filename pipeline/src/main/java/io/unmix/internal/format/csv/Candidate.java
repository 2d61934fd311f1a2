package io.unmix.internal.format.csv;

import io.unmix.internal.format.csv.Axis.StageReports;
import io.unmix.internal.library.Axes;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Weighs whether a vector of a sheet is its axis, by its labels and its values together. */
record Candidate(Sheet sheet, int vector, Series series, List<String> labels) {
  /** A shorter run of consecutive numbers is one of samples or years, not of nanometres. */
  private static final int LONGEST_RUN_OF_IDS = 50;

  /** No spectrum keeps an even slope for this many bands. */
  private static final int LONG_SERIES = 10;

  private static final double SHORTEST_MICROMETRES = 0.2;
  private static final int COMPARED_SPECTRA = 20;

  private boolean says(Predicate<String> meaning) {
    return labels.stream().anyMatch(meaning);
  }

  /** Whether it is surely no spectrum, so that the next vector is still in front of them all. */
  boolean mayPrecedeAxis() {
    return sheet.isTextVector(vector) || isIndex() || says(Labels::isWidth);
  }

  private boolean isIndex() {
    boolean labelled =
        sheet.labelPositions() > 0
            && labels.stream().allMatch(l -> Labels.isIndex(l) || Labels.isBand(l));
    return series.size() > 0 && series.isWhole() && (labelled || Axes.counts(series.values()));
  }

  /** Whether a row of labels stands above this row, whose own label is then a name. */
  private boolean isUnderHeader() {
    return !sheet.down() && vector > 0 && sheet.isTextVector(0);
  }

  private boolean couldBeWavelengths() {
    return series.isAxis()
        && !series.isCounting()
        && series.values()[0] >= SHORTEST_MICROMETRES
        && !(Axes.areConsecutive(series.values()) && series.size() < LONGEST_RUN_OF_IDS);
  }

  /** The evidence for a vector that follows a spectrum or another axis. */
  StageReports further() {
    if (!series.isAxis()) {
      return StageReports.NONE;
    }
    if (says(Labels::isBand)) {
      return series.isWhole() ? StageReports.LIKELY : StageReports.NONE;
    }
    if (says(Labels::declaresWavelength)) {
      return series.isCounting() ? StageReports.LIKELY : StageReports.DECLARED;
    }
    boolean suits =
        says(Labels::isWavelength)
            || (says(Labels::namesWavelength) && Axes.areNanometres(series.values()));
    return suits && couldBeWavelengths() ? StageReports.LIKELY : StageReports.NONE;
  }

  /** The evidence for a vector that has no spectrum before it. */
  StageReports inFront() {
    if (series.size() == 0 || !series.tag().isBare()) {
      StageReports tagged = ofTags();
      return tagged.atLeast(StageReports.LABEL)
              || !says(l -> Labels.isBand(l) || Labels.isWavelength(l))
          ? tagged
          : StageReports.LABEL;
    }
    if (isLabelledAsWavelengths()) {
      return series.isAxis() && !Axes.counts(series.values())
          ? StageReports.DECLARED
          : StageReports.LIKELY;
    }
    if (says(Labels::isBand) && (series.isWhole() || couldBeWavelengths())) {
      return series.isCounting() ? StageReports.BAND_NUMBERS : StageReports.WAVELENGTHS;
    }
    StageReports reports = isCorner() ? ofCorner() : ofValues();
    // Under "ID" or "sample", rising numbers may as well tell spectra apart.
    return sheet.down() && says(Labels::isIdentifier) && reports != StageReports.NONE
        ? StageReports.COUNTS
        : reports;
  }

  /** The less a label says, the more the values must. */
  private boolean isLabelledAsWavelengths() {
    boolean nanometres = Axes.areNanometres(series.values());
    if (says(Labels::isWavelength)) {
      return says(Labels::namesWavelength)
          || nanometres
          || series.isWhole()
          || couldBeWavelengths();
    }
    return series.isAxis()
        && ((says(Labels::namesWavelength)
                && !isUnderHeader()
                && series.values()[0] >= SHORTEST_MICROMETRES)
            || (says(Labels::hintsAtWavelength) && nanometres && Axes.isEven(series.values())));
  }

  private StageReports ofTags() {
    if (series.tag().suitsWavelength() && couldBeWavelengths()) {
      return StageReports.WAVELENGTHS;
    }
    if (series.size() > 1 && series.tag().isOfBand()) {
      return StageReports.BAND_NUMBERS;
    }
    List<String> keys =
        IntStream.range(0, sheet.positions())
            .filter(p -> !sheet.isTextPosition(p))
            .mapToObj(p -> sheet.text(vector, p))
            .filter(key -> !Labels.isMetadata(key))
            .toList();
    // Paints are red, green and blue too.
    if (2 * keys.stream().filter(Labels::isColour).count() > keys.size()
        && keys.stream().anyMatch(Labels::isInfrared)) {
      return StageReports.LIKELY;
    }
    return series.isAxis() && 2 * series.size() > keys.size() && !series.tag().isOfSpectrum()
        ? StageReports.COUNTS
        : StageReports.NONE;
  }

  /** Whether its label is a table's corner: empty, or saying what the other labels are. */
  private boolean isCorner() {
    boolean blank =
        sheet.labelPositions() > 0
            && labels.stream().allMatch(l -> Labels.isIndex(l) && !l.equalsIgnoreCase("x"));
    return sheet.isTextVector(vector)
        || (!isUnderHeader() && (blank || (!sheet.down() && says(Labels::isIdentifier))));
  }

  private StageReports ofCorner() {
    if (couldBeWavelengths()) {
      return StageReports.WAVELENGTHS;
    }
    boolean header =
        !sheet.down()
            && says(l -> Labels.isName(l) || l.equalsIgnoreCase("class"))
            && !series.isCounting()
            && series.values()[0] >= SHORTEST_MICROMETRES;
    return header
        ? StageReports.LIKELY
        : series.isWhole() ? StageReports.COUNTS : StageReports.NONE;
  }

  /** The evidence of numbers whose label, if they have one, could be a material's. */
  private StageReports ofValues() {
    if (isUnderHeader() || !series.isAxis()) {
      return StageReports.NONE;
    }
    if (isIndex() && series.size() > 2) {
      return StageReports.COUNTS;
    }
    if (couldBeWavelengths() && Axes.standsOut(series.values(), peakOfOthers())) {
      return StageReports.WAVELENGTHS;
    }
    if (!isSpacedAsBands()) {
      return StageReports.NONE;
    }
    if (series.isCounting()) {
      return StageReports.COUNTS;
    }
    return series.size() >= LONG_SERIES && couldBeWavelengths()
        ? StageReports.WAVELENGTHS
        : StageReports.LIKELY;
  }

  private boolean isSpacedAsBands() {
    double[] values = series.values();
    if (sheet.labelPositions() == 0) {
      // In a bare matrix the bands run the longer way.
      return sheet.positions() >= sheet.vectors() + (sheet.down() ? 1 : 0)
          && Axes.isRegular(values);
    }
    boolean named = says(l -> l.length() > 1 && !Tag.of(l).map(Tag::isDefault).orElse(false));
    boolean even = values.length > 3 && Axes.isEven(values);
    // After a column of names, the spectra run across.
    return !(sheet.down() && sheet.isTextVector(0))
        && Axes.isRegular(values)
        && (even || (!named && Axes.areNanometres(values) && values[0] <= 500));
  }

  /** The peak that most of the next vectors stay under. */
  private double peakOfOthers() {
    double[] peaks =
        IntStream.range(vector + 1, sheet.vectors())
            .limit(COMPARED_SPECTRA)
            .mapToDouble(v -> Axes.peak(sheet.numbers(v, series.positions())))
            .filter(peak -> peak > 0)
            .sorted()
            .toArray();
    return peaks.length == 0 ? 0 : peaks[(peaks.length - 1) * 2 / 3];
  }
}
