package io.unmix.internal.format.array;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;

/** The pixels of an image under a description that differs from its reader's. */
public record DescribedRaster(ImageInfo info, Raster source) implements View {

  @Override
  public boolean keepsType() {
    return source.keepsType() && source.info().type() == info.type();
  }
}
