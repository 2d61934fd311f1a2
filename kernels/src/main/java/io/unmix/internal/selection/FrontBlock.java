package io.unmix.internal.selection;

/**
 * The errors of consecutive pixels' fronts.
 *
 * @param firstPixel the index of the first of them in the image
 * @param errors by size, then pixel; never rising with size; infinite where no solution exists
 */
public record FrontBlock(long firstPixel, double[][] errors) {
  int pixels() {
    return errors[0].length;
  }
}
