package io.unmix.internal.format.tiff;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The array that tifffile saved as pages, without its axes of length 1.
 *
 * @param axes a letter for each, as in "YXC"; empty if they have none
 */
record SavedArray(long[] shape, String axes) {
  private static final Pattern SHAPE =
      Pattern.compile("\"shape\": *\\[(\\d{1,9}(?:, *\\d{1,9}){1,7})]");
  private static final Pattern AXES = Pattern.compile("\"axes\": *\"(\\w*)\"");

  /** Nothing for any other description. */
  static Optional<SavedArray> of(String description) {
    Matcher shape = SHAPE.matcher(description);
    if (!description.startsWith("{") || !shape.find()) {
      return Optional.empty();
    }
    long[] lengths =
        Arrays.stream(shape.group(1).split(", *")).mapToLong(Long::parseLong).toArray();
    Matcher axes = AXES.matcher(description);
    String letters = axes.find() && axes.group(1).length() == lengths.length ? axes.group(1) : "";
    StringBuilder kept = new StringBuilder();
    IntStream.range(0, letters.length())
        .filter(axis -> lengths[axis] > 1)
        .forEach(axis -> kept.append(letters.charAt(axis)));
    return Optional.of(
        new SavedArray(
            Arrays.stream(lengths).filter(length -> length > 1).toArray(),
            kept.toString().toUpperCase(Locale.ROOT)));
  }
}
