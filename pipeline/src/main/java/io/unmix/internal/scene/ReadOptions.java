package io.unmix.internal.scene;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.storage.Location;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Which array of a file to read, and how.
 *
 * @param variable the array's name, or empty to choose one
 * @param axes the meaning of the array's axes, such as {@code bands,lines,samples}, or empty
 * @param expectedBands a band count that settles ambiguous axes, or 0
 * @param notices receives what was assumed or left out, in words for the user
 * @param time the number or the date of one image of a series, or empty
 */
public record ReadOptions(
    String variable, String axes, int expectedBands, Consumer<Notice> notices, String time) {
  /** Without a choice of time. */
  public ReadOptions(String variable, String axes, int expectedBands, Consumer<Notice> notices) {
    this(variable, axes, expectedBands, notices, "");
  }

  /**
   * The options for an array that is a part of the image, and is one band unless the axes are
   * given.
   */
  public ReadOptions forPart(String array, Consumer<Notice> listener) {
    return new ReadOptions(array, axes.isEmpty() ? "lines,samples" : axes, 0, listener, time);
  }

  /**
   * The chosen image of a series, counted from 0.
   *
   * @param labels the date of each, or else its number
   * @throws SeveralSteps if there is a choice and none was made
   */
  public int step(Location file, List<String> labels) {
    if (time.isEmpty() && labels.size() > 1) {
      throw new SeveralSteps(file, labels);
    }
    int[] matches =
        IntStream.range(0, labels.size())
            .filter(
                i ->
                    time.matches("\\d{1,9}")
                        ? i + 1 == Integer.parseInt(time)
                        : labels.get(i).startsWith(time))
            .toArray();
    if (matches.length != 1) {
      throw file.refuse(
          "--time "
              + time
              + " names "
              + matches.length
              + " of its "
              + labels.size()
              + " image(s), which run from "
              + labels.get(0)
              + " to "
              + labels.get(labels.size() - 1)
              + ". Give one date, or a number counted from 1");
    }
    return matches[0];
  }

  /** Nothing is specified. */
  public static ReadOptions automatic(Consumer<Notice> notices) {
    return new ReadOptions("", "", 0, notices);
  }

  /** For the image that {@code --mask} names. */
  public static ReadOptions mask(String axes, Consumer<Notice> notices) {
    return new ReadOptions("", axes, 1, notices);
  }

  /** Whether the image is wanted as a mask, the only use for a single band. */
  public boolean isMask() {
    return expectedBands == 1 && !axes.isEmpty();
  }

  /** Whether an order of three axes, or of pixels and bands, was asked for. */
  public boolean ordersAxes() {
    return !axes.isEmpty() && !axes.equals("lines,samples");
  }

  /** Whether it is this order, in any spelling. */
  public boolean ordersAxesAs(String order) {
    return axes.replaceAll("\\s", "").equalsIgnoreCase(order);
  }

  /** Refuses any other order than the one that the file itself states. */
  public void requireAxes(Location file, String order) {
    if (ordersAxes() && !ordersAxesAs(order)) {
      throw file.refuse(
          "it states that its axes are "
              + order
              + ", so --axes "
              + axes
              + " cannot apply. Leave --axes out");
    }
  }
}
