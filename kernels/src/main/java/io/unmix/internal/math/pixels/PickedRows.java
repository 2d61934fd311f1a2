package io.unmix.internal.math.pixels;

import io.unmix.internal.math.linalg.NarrowPlanes;
import io.unmix.internal.math.linalg.PackedRows;
import java.io.Serializable;

/**
 * Some pixels of a block on their way to the driver, in the smallest form at hand. Spark copies a
 * result several times.
 */
public sealed interface PickedRows extends Serializable {
  /** One spectrum per row. */
  double[][] rows();

  /** Rows of doubles, for values that have no narrower form. */
  record Wide(PackedRows packed) implements PickedRows {
    @Override
    public double[][] rows() {
      return packed.rows();
    }
  }

  /** A file's own numbers. */
  record Stored(NarrowPlanes.Packed numbers, double[] gains, double[] offsets)
      implements PickedRows {
    @Override
    public double[][] rows() {
      double[][] rows = numbers.rows(gains.length);
      for (double[] row : rows) {
        StoredValues.calibrate(row, gains, offsets);
      }
      return rows;
    }
  }
}
