package io.unmix.arrays;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.pixels.PixelBlock;

/** Refuses arrays that no method can use. */
final class Checks {
  private Checks() {}

  static double[][] rectangular(double[][] rows, String what) {
    if (rows.length == 0 || rows[0].length == 0) {
      throw new BadInputException("the " + what + " must not be empty");
    }
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != rows[0].length) {
        throw new BadInputException(
            "row "
                + i
                + " of the "
                + what
                + " has "
                + rows[i].length
                + " values, but row 0 has "
                + rows[0].length);
      }
    }
    return rows;
  }

  static double[][] finite(double[][] rows, String what, int length) {
    if (rectangular(rows, what)[0].length != length) {
      throw new BadInputException(
          "the rows of the " + what + " must have " + length + " values, got " + rows[0].length);
    }
    for (double[] row : rows) {
      if (!PixelBlock.isValid(row)) {
        throw new BadInputException("the " + what + " must be finite and below 1e30");
      }
    }
    return rows;
  }
}
