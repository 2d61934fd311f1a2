package io.unmix.internal.math.pixels;

import io.unmix.internal.math.bands.BandSet;

/** Pixels on some of their bands. */
record NarrowedPixels(Pixels source, BandSet bandSet) implements PixelView {
  @Override
  public Blocks<PixelBlock> blocks() {
    int[] places = source.bandSet().placesOf(bandSet.used());
    return source.blocks().map(block -> block.with(block.values().on(places)));
  }
}
