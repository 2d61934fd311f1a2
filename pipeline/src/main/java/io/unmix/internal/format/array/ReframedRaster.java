package io.unmix.internal.format.array;

import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Window;
import java.io.IOException;
import java.util.List;

/**
 * A rectangle of an image, perhaps upside down. Only that is read.
 *
 * @param frame its place in the source
 * @param flipped whether its first line is the frame's last
 */
public record ReframedRaster(ImageInfo info, Raster source, Region frame, boolean flipped)
    implements View {
  /** A rectangle, which keeps its place on the map. */
  public static Raster cropped(Raster source, Region frame) {
    ImageInfo whole = source.info();
    Georeference place =
        MapGrid.of(whole.georeference())
            .map(grid -> grid.from(frame.line(), frame.sample()).georeference())
            .orElse(Georeference.NONE);
    ImageInfo part = whole.reshaped(frame.lines(), frame.samples(), whole.type()).with(place);
    return new ReframedRaster(part, source, frame, false);
  }

  /** An image that is stored from its last line to its first. */
  public static Raster flipped(Raster source) {
    ImageInfo info = source.info();
    return new ReframedRaster(info, source, new Region(0, info.lines(), 0, info.samples()), true);
  }

  @Override
  public boolean keepsType() {
    return source.keepsType();
  }

  @Override
  public Window window(List<Reader> readers, Region region) throws IOException {
    int line =
        frame.line() + (flipped ? frame.lines() - region.line() - region.lines() : region.line());
    int sample = frame.sample() + region.sample();
    Window stored = readers.get(0).read(new Region(line, region.lines(), sample, region.samples()));
    return flipped ? upsideDown(stored, region.lines()) : stored;
  }

  private static Rearranged upsideDown(Window stored, int lines) {
    return (samples, band, first, count, taker) -> {
      for (int pixel = first; pixel < first + count; ) {
        int run = Math.min(first + count - pixel, samples - pixel % samples);
        int from = (lines - 1 - pixel / samples) * samples + pixel % samples;
        taker.take(stored, band, from, run, pixel - first);
        pixel += run;
      }
    };
  }
}
