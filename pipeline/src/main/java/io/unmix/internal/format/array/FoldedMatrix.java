package io.unmix.internal.format.array;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.RasterCursor;
import java.io.IOException;

/** Folds a list of pixels into lines where no line is a range of the file, by holding it whole. */
public final class FoldedMatrix {
  private FoldedMatrix() {}

  /** The image of a list, which is one sample wide and runs line by line or column by column. */
  public static Raster of(ImageInfo info, boolean byColumn, Raster list) throws IOException {
    Limits.checkChunk(
        info.file(), 8.0 * (double) info.pixels() * info.bands(), "a matrix of pixels");
    int pixels = (int) info.pixels();
    return new ValueRaster(
        info,
        byColumn ? new Strides(1, info.lines(), pixels) : new Strides(info.samples(), 1, pixels),
        ValueRaster.versionOf(info.file(), info.format() + pixels),
        () -> {
          double[][] planes = RasterCursor.readAll(list);
          return index -> planes[index / pixels][index % pixels];
        });
  }
}
