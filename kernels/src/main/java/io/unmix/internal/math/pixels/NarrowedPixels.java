package io.unmix.internal.math.pixels;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;

/** Pixels on some of their bands. */
record NarrowedPixels(Pixels whole, BandSet bandSet) implements Pixels {
  @Override
  public Blocks<PixelBlock> blocks() {
    int[] places = whole.bandSet().placesOf(bandSet.used());
    return whole.blocks().map(block -> block.with(block.values().on(places)));
  }

  @Override
  public long count() {
    return whole.count();
  }

  @Override
  public int parallelism() {
    return whole.parallelism();
  }

  @Override
  public BadInputException refuse(String cause) {
    return whole.refuse(cause);
  }
}
