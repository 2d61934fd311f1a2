package io.unmix.internal.format.array;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** An array in a file that can hold several, with its shape as the file's own tools show it. */
public record NamedArray(String name, long[] shape) {
  /** The largest array is the image if it has this many times the values of any other. */
  private static final int CLEARLY_LARGER = 4;

  /** The number of values, which is approximate if it is absurd. */
  public double size() {
    return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  /** Whether it has two or three axes longer than one. */
  public boolean isMatrixOrCube() {
    long axes = Arrays.stream(shape).filter(length -> length > 1).count();
    return axes == 2 || axes == 3;
  }

  @Override
  public String toString() {
    String lengths =
        Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining(" x "));
    return name.isEmpty() ? "the array (" + lengths + ")" : Text.quote(name) + " (" + lengths + ")";
  }

  /**
   * The array that the user named, or else the only likely one.
   *
   * @param option the command-line option that names one
   */
  public static NamedArray choose(
      Location file, List<NamedArray> arrays, String wanted, String option) {
    List<NamedArray> candidates =
        arrays.stream()
            .filter(NamedArray::isMatrixOrCube)
            .sorted(Comparator.comparingDouble(array -> -array.size()))
            .toList();
    String found =
        (candidates.isEmpty() ? arrays : candidates)
            .stream().limit(20).map(NamedArray::toString).collect(Collectors.joining(", "));
    if (!wanted.isEmpty()) {
      String name = wanted.replaceFirst("^/", "");
      return arrays.stream()
          .filter(array -> array.name.equals(name))
          .findFirst()
          .orElseThrow(
              () ->
                  file.refuse(
                      "has no numeric array named " + Text.quote(wanted) + ". It holds " + found));
    }
    if (candidates.isEmpty()) {
      throw file.refuse(
          "has no real numeric array of two or three dimensions"
              + (found.isEmpty() ? "" : ". It holds " + found)
              + (arrays.stream().anyMatch(array -> array.shape.length > 3)
                  ? ". Name the axis of a series 'time', or save each image by itself"
                  : ""));
    }
    if (candidates.size() > 1
        && candidates.get(0).size() < CLEARLY_LARGER * candidates.get(1).size()) {
      throw file.refuse(
          "holds several arrays that could be meant: "
              + found
              + ". Choose one with "
              + option
              + (option.equals("--variable") ? ", or list one for each band" : ""));
    }
    return candidates.get(0);
  }

  /** The array of an image. A choice among several draws a notice. */
  public static NamedArray choose(Location file, List<NamedArray> arrays, ReadOptions options) {
    NamedArray chosen = choose(file, arrays, options.variable(), "--variable");
    if (options.variable().isEmpty()
        && arrays.stream().filter(NamedArray::isMatrixOrCube).count() > 1) {
      options.note(
          "variable",
          "Reading "
              + chosen
              + ", the largest array of "
              + file.name()
              + "; --variable names another.");
    }
    return chosen;
  }
}
