package io.unmix.internal.format.array;

import java.util.List;

/**
 * What a file says, beside an array, about the meaning of its axes.
 *
 * @param names the name of each axis, or none
 * @param bands the length of a list of wavelengths, or 0
 * @param lines the lines that a matrix of pixels folds into, or 0
 * @param samples the samples that it folds into, or 0
 * @param matlab whether MATLAB's customs apply: bands last, and pixels column by column
 */
public record AxisHints(List<String> names, long bands, long lines, long samples, boolean matlab) {
  /** For a file that names no axes and lists no wavelengths. */
  public static final AxisHints NONE = new AxisHints(List.of(), 0, 0, 0, false);
}
