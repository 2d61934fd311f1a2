package io.unmix.internal.evaluation;

import java.io.Closeable;
import java.io.IOException;

/** Some values for each pixel of a grid, which any number of threads can read at once. */
interface PixelValues {
  /** Reads for one thread. */
  interface Reader extends Closeable {
    /**
     * Fills a plane for each value with some pixels of a line. A pixel without values has NaN in
     * the first plane.
     */
    void read(int line, int sample, int count, double[][] planes) throws IOException;

    @Override
    default void close() throws IOException {}
  }

  /** The number of a pixel's values. */
  int size();

  /** Starts reading the lines before {@code endLine}. */
  Reader open(int endLine) throws IOException;
}
