package io.unmix.internal.math.pixels;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import java.util.Arrays;

/** The pixels that a method works on. */
public interface Pixels {
  /** All of them. A block may overwrite the one before it, so they must not be kept. */
  Blocks<PixelBlock> blocks();

  /** Their number, valid or not. */
  long count();

  /** The bands of their source, of which the blocks hold the used ones. */
  BandSet bandSet();

  /** An exception that names their source and what is wrong. */
  BadInputException refuse(String cause);

  /** The length of a spectrum. */
  default int bands() {
    return bandSet().used().length;
  }

  /** The places in their source, counted from 0, of some of their bands. */
  default int[] numbersOf(int[] places) {
    return Arrays.stream(places).map(place -> bandSet().used()[place]).toArray();
  }

  /** A view of these pixels on some of the used bands. */
  default Pixels on(int[] bands) {
    return Arrays.equals(bands, bandSet().used())
        ? this
        : new NarrowedPixels(this, bandSet().using(bands));
  }

  /** Whether the user has named their bands, so that none may be left out. */
  default boolean bandsNamed() {
    return false;
  }

  /** The end of a sentence that tells how to name them, if there is a way. */
  default String namingHint() {
    return "";
  }

  /** Where a pixel lies, in words. */
  default String place(long pixel) {
    return "row " + pixel;
  }

  /** The pixels in a line of their picture; 0 if they are a list, in which none has neighbours. */
  default int width() {
    return 0;
  }

  /** The cores that work on them. */
  default int parallelism() {
    return Runtime.getRuntime().availableProcessors();
  }

  /** How many consecutive pixels of so many bands are read, or skipped, together. */
  static int runLength(int bands) {
    return Math.max(128, Math.min(2048, Integer.highestOneBit((1 << 19) / bands)));
  }

  /** The number of whole runs. */
  default long runs() {
    return count() / runLength(bandSet().total());
  }

  /**
   * The pixels of one run in so many. They are the same for every source, and a file skips the
   * rest.
   */
  default Blocks<PixelBlock> every(int stride) {
    int length = runLength(bandSet().total());
    return stride == 1
        ? blocks()
        : blocks()
            .map(
                block -> {
                  boolean[] chosen = block.valid().clone();
                  for (int p = 0; p < chosen.length; p++) {
                    chosen[p] &= (block.firstPixel() + p) / length % stride == stride / 2;
                  }
                  return block.only(chosen);
                });
  }
}
