package io.unmix.internal.math.pixels;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;

/** Pixels in this JVM's memory. */
public record ArrayPixels(Blocks<PixelBlock> blocks, long count, BandSet bandSet)
    implements Pixels {
  /** Copies one spectrum per row. Every finite one is valid. */
  public static ArrayPixels of(double[][] rows) {
    return new ArrayPixels(
        LocalBlocks.ofRows(rows, PixelBlock::of),
        rows.length,
        BandSet.all("the array of pixels", rows[0].length, Wavelengths.NONE));
  }

  @Override
  public BadInputException refuse(String cause) {
    return new BadInputException(cause);
  }
}
