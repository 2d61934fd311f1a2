package io.unmix.internal.format.array;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SeveralSteps;
import io.unmix.internal.storage.Location;
import java.io.Serializable;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The one index at which an array is read along its axis of time.
 *
 * @param axis -1 if it has no such axis
 * @param date empty if the file gives none
 */
public record TimeStep(int axis, int index, String date) implements Serializable {
  /** The role of an axis along which each index is an image of its own. */
  public static final String ROLE = "time";

  private static final int DAY_LENGTH = "2021-06-30".length();

  /** The instants of a series, and their names: the days alone if those tell them apart. */
  private record Times(List<String> instants, List<String> labels) {
    static Times of(CfVariable array, int axis) {
      List<CfVariable> dimensions = array.dimensions();
      List<String> instants = dimensions.isEmpty() ? List.of() : CfTime.of(dimensions.get(axis));
      List<String> days = instants.stream().map(time -> time.substring(0, DAY_LENGTH)).toList();
      return new Times(instants, Set.copyOf(days).size() == days.size() ? days : instants);
    }
  }

  /** Whether a dimension declares itself to be time. */
  static boolean isTime(CfVariable dimension) {
    return dimension.name().matches("(?i)time|t|date|datetime")
        || dimension.text("axis").equalsIgnoreCase("T")
        || dimension.text("standard_name").equals("time")
        || CfTime.countsFromDate(dimension.text("units"));
  }

  /**
   * The step that the options choose. Time is no such axis where it counts spectra or a scanner's
   * lines, or where the options give it another role.
   *
   * @param roles those of the axes, or none
   */
  static TimeStep of(
      Location file, NamedArray named, List<String> roles, CfVariable array, ReadOptions options) {
    long[] shape = named.shape();
    int[] axes = IntStream.range(0, roles.size()).filter(a -> roles.get(a).equals(ROLE)).toArray();
    int[] longer = Arrays.stream(axes).filter(a -> shape[a] > 1).toArray();
    long others =
        IntStream.range(0, roles.size())
            .filter(a -> shape[a] > 1 && !roles.get(a).equals(ROLE))
            .count();
    boolean maps =
        roles.stream().anyMatch(ArrayLayout::namesLines)
            && roles.stream().anyMatch(ArrayLayout::namesSamples);
    if (axes.length == 0 || (others < 3 && (options.ordersAxes() || !maps))) {
      return new TimeStep(-1, 0, onlyDate(array));
    }
    if (longer.length > 1) {
      throw file.refuse(
          "it has several images along each of two axes, such as time and depth. Save those of one time or one depth");
    }
    int axis = longer.length > 0 ? longer[0] : axes[0];
    Limits.checkShape(file, shape[axis], 1, 1);
    Times times = new Times(List.of(), List.of());
    try {
      times = file.once("times of " + named.name(), () -> Times.of(array, axis));
    } catch (DateTimeException e) {
      if (!isNumber(options.time())) {
        throw file.refuse(
            "its times cannot be decoded: "
                + e.getMessage()
                + ". Correct them, or read a step without its date by --time and its number");
      }
    }
    if (times.labels.size() != shape[axis]) {
      return new TimeStep(axis, chosen(file, (int) shape[axis], options), "");
    }
    int index = chosen(file, times.labels, times.instants, options.time());
    return new TimeStep(axis, index, times.labels.get(index));
  }

  /** The day of a step that was cut from its series, or of a file that states its one time. */
  private static String onlyDate(CfVariable array) {
    try {
      List<String> times =
          array
              .near(ROLE)
              .filter(time -> time.values().length < 2)
              .map(CfTime::of)
              .orElse(List.of());
      return times.size() == 1
          ? times.get(0).substring(0, DAY_LENGTH)
          : Acquisition.dateIn(array.root().text("time_coverage_start"));
    } catch (DateTimeException e) {
      return "";
    }
  }

  /**
   * The one of so many steps without dates that the options choose, counted from 0.
   *
   * @throws SeveralSteps if there is a choice and none was made
   */
  public static int chosen(Location file, int steps, ReadOptions options) {
    List<String> numbers =
        file.once(
            "numbers to " + steps,
            () -> IntStream.rangeClosed(1, steps).mapToObj(Integer::toString).toList());
    return chosen(file, numbers, numbers, options.time());
  }

  private static int chosen(Location file, List<String> labels, List<String> times, String wanted) {
    if (wanted.isEmpty() && labels.size() > 1) {
      throw new SeveralSteps(file, labels);
    }
    int[] matches =
        isNumber(wanted)
            ? IntStream.of(Integer.parseInt(wanted) - 1)
                .filter(i -> i >= 0 && i < times.size())
                .toArray()
            : spellings(wanted)
                .map(
                    start ->
                        IntStream.range(0, times.size())
                            .filter(i -> times.get(i).startsWith(start))
                            .toArray())
                .filter(found -> found.length > 0)
                .findFirst()
                .orElse(new int[0]);
    if (matches.length != 1) {
      throw file.refuse(
          Text.format(
              "--time %s names %d of its %d image(s), which run from %s to %s. Give one date, with its time of day if need be, or a number counted from 1",
              wanted, matches.length, labels.size(), labels.get(0), labels.get(labels.size() - 1)));
    }
    return matches[0];
  }

  private static boolean isNumber(String time) {
    return time.matches("\\d{1,7}");
  }

  /** How the wanted time may start, the most exact first. Midnight may stand for the whole day. */
  private static Stream<String> spellings(String wanted) {
    try {
      String instant = CfTime.instant(wanted);
      return Stream.of(wanted.replace(' ', 'T'), instant, instant.replace("T00:00:00", ""));
    } catch (DateTimeException e) {
      return Stream.of(wanted);
    }
  }

  /** The array with a length of 1 along time. */
  public NamedArray alone(NamedArray array) {
    long[] shape = array.shape().clone();
    if (axis >= 0) {
      shape[axis] = 1;
    }
    return new NamedArray(array.name(), shape);
  }
}
