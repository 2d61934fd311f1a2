package io.unmix.internal.math.pixels;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;

/** Pixels that are made from others one for one, and so share their number, place and source. */
public interface PixelView extends Pixels {
  /** The pixels that these are made from. */
  Pixels source();

  @Override
  default long count() {
    return source().count();
  }

  @Override
  default BandSet bandSet() {
    return source().bandSet();
  }

  @Override
  default String place(long pixel) {
    return source().place(pixel);
  }

  @Override
  default int width() {
    return source().width();
  }

  @Override
  default int parallelism() {
    return source().parallelism();
  }

  @Override
  default BadInputException refuse(String cause) {
    return source().refuse(cause);
  }
}
