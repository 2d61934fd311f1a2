package io.unmix.internal.passes;

import io.unmix.error.BadInputException;

/** The pixels that a method works on. */
public interface Pixels {
  /** All of them. A block may overwrite the one before it, so they must not be kept. */
  Blocks<PixelBlock> blocks();

  /** Their number, valid or not. */
  long count();

  /** The length of a spectrum. */
  int bands();

  /** An exception that names their source and what is wrong. */
  BadInputException refuse(String cause);

  /** The cores that work on them. */
  default int parallelism() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** One in how many blocks {@link #thinned} holds. */
  default int thinning() {
    return 1;
  }

  /** Evenly spread blocks that are enough to draw a sample from, and quicker to read than all. */
  default Blocks<PixelBlock> thinned() {
    return blocks();
  }
}
