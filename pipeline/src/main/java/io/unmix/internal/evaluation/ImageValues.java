package io.unmix.internal.evaluation;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;

/** The values that a reference is compared with: those of an image, on its grid. */
interface ImageValues extends PixelValues {
  /** The image. */
  Raster raster();

  /** What its file says. */
  default ImageInfo info() {
    return raster().info();
  }
}
