package io.unmix.internal.evaluation;

import io.unmix.internal.scene.Raster;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;

/** A pixel's values, and then its line and its sample. A plot's mean thus holds its centre. */
record PlacedValues(ImageValues source) implements ImageValues {
  @Override
  public Raster raster() {
    return source.raster();
  }

  @Override
  public int size() {
    return source.size() + 2;
  }

  @Override
  public Reader open(int endLine) throws IOException {
    Reader own = source.open(endLine);
    return new Reader() {
      @Override
      public void read(int line, int sample, int count, double[][] planes) throws IOException {
        own.read(line, sample, count, Arrays.copyOf(planes, source.size()));
        for (int p = 0; p < count; p++) {
          planes[size() - 2][p] = line;
          planes[size() - 1][p] = sample + p;
        }
      }

      @Override
      public void close() throws IOException {
        own.close();
      }
    };
  }
}
