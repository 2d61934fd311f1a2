package io.unmix.internal.scene;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.storage.Location;
import java.util.function.Consumer;

/**
 * Which array of a file to read, and how.
 *
 * @param variable the array's name, or empty to choose one
 * @param axes the meaning of the array's axes, such as {@code bands,lines,samples}, or empty
 * @param expectedBands a band count that settles ambiguous axes, or 0
 * @param notices receives what was chosen or left out, in words for the user
 * @param time the number or the date of one image of a series, or empty
 * @param offsetGiven whether the user says how the stored numbers become reflectance
 * @param resolution the pixel size at which the files of an image are joined, or 0
 */
public record ReadOptions(
    String variable,
    String axes,
    int expectedBands,
    Consumer<Notice> notices,
    String time,
    boolean offsetGiven,
    double resolution) {
  /** Without an offset of the user's. */
  public ReadOptions(
      String variable, String axes, int expectedBands, Consumer<Notice> notices, String time) {
    this(variable, axes, expectedBands, notices, time, false, 0);
  }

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

  /** These options for a named array. */
  public ReadOptions withVariable(String array) {
    return new ReadOptions(array, axes, expectedBands, notices, time, offsetGiven, resolution);
  }

  /** These options where the user does or does not give the offset, and with a resolution. */
  public ReadOptions with(boolean given, double size) {
    return new ReadOptions(variable, axes, expectedBands, notices, time, given, size);
  }

  /** Nothing is specified. */
  public static ReadOptions automatic(Consumer<Notice> notices) {
    return new ReadOptions("", "", 0, notices);
  }

  /** For the image that {@code --mask} names. */
  public static ReadOptions mask(String axes, Consumer<Notice> notices) {
    return new ReadOptions("", axes, 1, notices);
  }

  /** Tells the user what was chosen or left out. */
  public void note(String kind, String text) {
    notices.accept(Notice.note(kind, text));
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
