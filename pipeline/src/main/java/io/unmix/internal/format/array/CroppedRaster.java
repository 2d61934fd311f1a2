package io.unmix.internal.format.array;

import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import java.io.IOException;
import java.io.Reader;
import java.util.List;

/** A rectangle of an image. Only that is read. */
public record CroppedRaster(ImageInfo info, Raster source, int line, int sample) implements View {
  /** The rectangle keeps its place on the map. */
  public static Raster of(Raster source, Region window) {
    ImageInfo whole = source.info();
    return new CroppedRaster(
        new ImageInfo(
            whole.format(),
            whole.files(),
            window.lines(),
            window.samples(),
            whole.bands(),
            whole.type(),
            whole.wavelengths(),
            whole.calibration(),
            MapGrid.of(whole.georeference())
                .map(grid -> grid.from(window.line(), window.sample()).georeference())
                .orElse(Georeference.NONE),
            whole.bandNames(),
            whole.acquisition()),
        source,
        window.line(),
        window.sample());
  }

  @Override
  public boolean keepsType() {
    return source.keepsType();
  }

  @Override
  public Reader open() throws IOException {
    return Readers.over(
        List.of(source),
        (readers, region) ->
            readers
                .get(0)
                .read(
                    new Region(
                        line + region.line(),
                        region.lines(),
                        sample + region.sample(),
                        region.samples())));
  }
}
