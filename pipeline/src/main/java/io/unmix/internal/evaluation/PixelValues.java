package io.unmix.internal.evaluation;

import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;

/** Some values for each pixel of a grid, which any number of threads can read at once. */
interface PixelValues extends Serializable {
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

  /** These values so many lines and samples further on. */
  default PixelValues shifted(int down, int across) {
    return new Shifted(this, down, across);
  }

  /** Values that start on some line and sample of another grid. */
  record Shifted(PixelValues source, int down, int across) implements PixelValues {
    @Override
    public int size() {
      return source.size();
    }

    @Override
    public Reader open(int endLine) throws IOException {
      Reader own = source.open(endLine - down);
      return new Reader() {
        @Override
        public void read(int line, int sample, int count, double[][] planes) throws IOException {
          own.read(line - down, sample - across, count, planes);
        }

        @Override
        public void close() throws IOException {
          own.close();
        }
      };
    }
  }
}
