package io.unmix.internal.format.envi;

import io.unmix.internal.format.array.FlatRaster;
import io.unmix.internal.format.array.ValueSample;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;

/**
 * Finds the byte order that a header leaves out. In the wrong one, integers jump all over their
 * range and floating-point numbers have absurd exponents.
 */
final class ByteOrders {
  /** How many times wilder the numbers must be in the other order. */
  private static final double PLAIN = 3;

  /** Makes the raster whose numbers can be read, from its layout. */
  interface Decoder {
    Raster of(FlatRaster layout) throws IOException;
  }

  private ByteOrders() {}

  /**
   * The raster in the order that its numbers show.
   *
   * @param remedy the lines that would state it in the header
   */
  static FlatRaster settled(FlatRaster raster, Decoder decoder, Location header, String remedy)
      throws IOException {
    if (raster.info().type().bytes() == 1) {
      return raster;
    }
    FlatRaster other =
        new FlatRaster(raster.info(), raster.offset(), !raster.bigEndian(), raster.strides());
    double own = wildness(decoder.of(raster));
    double swapped = wildness(decoder.of(other));
    if (!(Math.max(own, swapped) > PLAIN * Math.min(own, swapped))) {
      throw header.refuse(
          "it gives no byte order, and the values do not show one. Add the line " + remedy);
    }
    return own < swapped ? raster : other;
  }

  /** A median, so that fill values do not count. */
  private static double wildness(Raster raster) throws IOException {
    double[] values =
        Arrays.stream(ValueSample.grid(raster, 8, 32, 16))
            .flatMap(Arrays::stream)
            .flatMapToDouble(Arrays::stream)
            .filter(value -> value != 0)
            .distinct()
            .sorted()
            .toArray();
    if (values.length == 0) {
      return Double.NaN;
    }
    if (raster.info().type().integral()) {
      return values.length < 4
          ? Math.abs(values[values.length - 1])
          : values[3 * values.length / 4] - values[values.length / 4];
    }
    return Arrays.stream(values)
        .map(value -> 1 + Math.abs(Math.getExponent(value)))
        .sorted()
        .toArray()[values.length / 2];
  }
}
