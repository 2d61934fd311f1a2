package io.unmix.internal.format.array;

import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Window;
import java.io.IOException;
import java.io.Reader;
import java.util.List;

/** An image that is stored from its last line to its first. */
public record FlippedRaster(Raster source) implements View {
  @Override
  public Reader open() throws IOException {
    return Readers.over(
        List.of(source),
        (readers, region) -> {
          int line = info().lines() - region.line() - region.lines();
          Window stored =
              readers
                  .get(0)
                  .read(new Region(line, region.lines(), region.sample(), region.samples()));
          return (Rearranged)
              (samples, band, first, count, taker) -> {
                for (int pixel = first; pixel < first + count; ) {
                  int run = Math.min(first + count - pixel, samples - pixel % samples);
                  int from = (region.lines() - 1 - pixel / samples) * samples + pixel % samples;
                  taker.take(stored, band, from, run, pixel - first);
                  pixel += run;
                }
              };
        });
  }

  @Override
  public boolean keepsType() {
    return source.keepsType();
  }
}
