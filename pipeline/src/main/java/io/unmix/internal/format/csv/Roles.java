package io.unmix.internal.format.csv;

import io.unmix.internal.library.Axes;
import io.unmix.internal.math.bands.Wavelengths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Which vectors of a sheet are spectra, and which say something about the bands. */
final class Roles {
  /** Spectra that share an axis, and the positions at which it has bands. */
  record Group(int axis, Bands bands, int[] positions, List<Integer> spectra) {}

  /** A value with a flaw, such as "0.12*" or "<0.01". */
  private static final Pattern NEARLY_A_NUMBER =
      Pattern.compile("[<>~]?\\h?-?\\d*[.,]\\d+\\D{0,2}");

  /** Wavelengths in another unit agree to this, relatively. */
  private static final double CONVERTED = 1e-3;

  /** The axes of one table reach equally far, up to this factor. */
  private static final double ALIKE = 3;

  private final Sheet sheet;
  private final Axis axis;
  private final List<Group> groups = new ArrayList<>();
  private final List<Integer> others = new ArrayList<>();
  private final List<Integer> flags = new ArrayList<>();

  Roles(Sheet sheet, Axis axis, Bands bands, int[] positions) {
    this.sheet = sheet;
    this.axis = axis;
    groups.add(new Group(axis.vector(), bands, positions, new ArrayList<>()));
    IntStream.range(0, sheet.vectors()).filter(v -> v != axis.vector()).forEach(this::assign);
    groups.removeIf(group -> group.spectra.isEmpty());
    if (groups.isEmpty()) {
      throw sheet.grid().file().refuse("lists bands, but no spectrum of numbers on them");
    }
  }

  List<Group> groups() {
    return groups;
  }

  /** The vectors that are left out, and that the user might have meant for spectra. */
  List<Integer> others() {
    return others;
  }

  /** The vectors in which 0 marks a bad band. */
  List<Integer> flags() {
    return flags;
  }

  private void assign(int vector) {
    Group group = groups.get(groups.size() - 1);
    double[] values = sheet.numbers(vector, group.positions);
    long numbers = Arrays.stream(values).filter(value -> !Double.isNaN(value)).count();
    List<String> labels = sheet.labels(vector);
    boolean after = vector > axis.vector();
    if (numbers == 0 || (sheet.isTextVector(vector) && (sheet.down() || !after))) {
      int[] words = IntStream.of(group.positions).filter(p -> sheet.isWord(vector, p)).toArray();
      if (after
          && Grid.most(words, p -> NEARLY_A_NUMBER.matcher(sheet.text(vector, p)).matches())) {
        throw sheet.notANumber(vector, words[0]);
      }
      if (after && !labels.stream().allMatch(Labels::isIdentifier)) {
        others.add(vector);
      }
    } else if (labels.stream().anyMatch(Labels::isGoodBands)
        && Arrays.stream(values).allMatch(v -> v == 0 || v == 1)) {
      flags.add(vector);
    } else if (describesBands(labels, values)
        || describesAll(labels, values)
        || isNote(after, numbers, values.length)) {
      others.add(vector);
    } else if (!isIndex(after, labels, values)
        && !repeatsAxis(labels, values, group)
        && !startsGroup(vector, labels, values, group)) {
      for (int position : group.positions) {
        if (sheet.isWord(vector, position)) {
          throw sheet.notANumber(vector, position);
        }
      }
      group.spectra.add(vector);
    }
  }

  private boolean describesBands(List<String> labels, double[] values) {
    // Of the texts before a row, only a lone one is surely its label.
    return (sheet.down() || labels.size() == 1)
        && labels.stream()
            .anyMatch(
                l ->
                    Labels.isWidth(l)
                        || (Labels.isFlag(l) && Axes.isWhole(values) && Axes.peak(values) < 10));
  }

  /**
   * Whether it repeats one year or latitude beside every band. A flat reflectance is a spectrum.
   */
  private boolean describesAll(List<String> labels, double[] values) {
    return sheet.down()
        && labels.stream().anyMatch(label -> Labels.isMetadata(label) && !Labels.isName(label))
        && values.length > 2
        && (values[0] < 0 || values[0] > 1)
        && Arrays.stream(values).allMatch(value -> value == values[0]);
  }

  /** Whether it is a row such as "Samples, 12" above the header or under the spectra. */
  private boolean isNote(boolean after, long numbers, int bands) {
    return !sheet.down() && (after ? numbers == 1 && bands > 2 : 2 * numbers <= bands);
  }

  /** Whether it numbers the bands once more. */
  private boolean isIndex(boolean after, List<String> labels, double[] values) {
    boolean labelled =
        sheet.labelPositions() > 0
            && labels.stream().allMatch(l -> Labels.isIndex(l) || Labels.isBand(l));
    if (labels.stream().anyMatch(Labels::endsWithBand)
        && Axes.isWhole(values)
        && Axes.isAxis(values)
        && Axes.peak(values) < 2 * values.length + 10) {
      return true;
    }
    if (!after) {
      return labelled ? Axes.isWhole(values) : Axes.counts(values);
    }
    // Band numbers may skip some, but whole reflectances can rise as well.
    return labelled
        && (Axes.areConsecutive(values)
            || (labels.stream().anyMatch(Labels::isBand)
                && Axes.isWhole(values)
                && Axes.isAxis(values)));
  }

  /** Whether it gives the same bands again, be it in another unit. */
  private boolean repeatsAxis(List<String> labels, double[] values, Group group) {
    Wavelengths known = group.bands.wavelengths();
    if (Arrays.equals(values, group.bands.values())) {
      return known.known() || labels.equals(axis.labels());
    }
    if (!known.known() || values.length < 3) {
      return false;
    }
    double[] own =
        new Wavelengths(values, new double[0], Labels.unit(String.join(" ", labels))).on(known);
    double[] centres = known.inNanometres().centres();
    return IntStream.range(0, own.length)
        .allMatch(b -> Math.abs(own[b] - centres[b]) <= CONVERTED * centres[b]);
  }

  /** Whether it lists other wavelengths, which then hold for the spectra after it. */
  private boolean startsGroup(int vector, List<String> labels, double[] values, Group group) {
    double reach = Axes.peak(values) / Axes.peak(group.bands.wavelengths().centres());
    boolean declared = labels.stream().anyMatch(Labels::declaresWavelength);
    if (!declared && !(reach > 1 / ALIKE && reach < ALIKE)) {
      return false;
    }
    Series series = Series.of(sheet, vector);
    // R and pandas add a number to a label that repeats.
    boolean sameLabel =
        labels.stream()
            .map(label -> label.replaceFirst("[._]+\\d+$", ""))
            .anyMatch(label -> Labels.hintsAtWavelength(label) && axis.labels().contains(label));
    if (!series.isAxis()
        || !(declared || sameLabel || standsBetweenSpectra(vector, series, group))) {
      return false;
    }
    // Side by side, two axes describe the same bands.
    if (!group.spectra.isEmpty()) {
      groups.add(
          new Group(
              vector,
              new Bands(String.join(" ", labels), series.values()),
              series.positions(),
              new ArrayList<>()));
    }
    return true;
  }

  private boolean standsBetweenSpectra(int vector, Series series, Group group) {
    return vector + 1 < sheet.vectors()
        && !group.spectra.isEmpty()
        && IntStream.of(group.spectra.get(0), vector + 1)
            .allMatch(
                v ->
                    Axes.standsOut(
                        series.values(), Axes.peak(sheet.numbers(v, series.positions()))));
  }
}
