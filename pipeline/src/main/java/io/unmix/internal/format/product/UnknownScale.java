package io.unmix.internal.format.product;

import io.unmix.error.BadInputException;
import io.unmix.internal.scene.ImageInfo;

/** A known sensor's image whose scale or offset nothing settles. A model's options still may. */
public final class UnknownScale extends BadInputException {
  private static final long serialVersionUID = 1;

  private final ImageInfo image;

  UnknownScale(ImageInfo image, String cause) {
    super(image.file() + ": " + cause);
    this.image = image;
  }

  /** The image as it is stored. */
  public ImageInfo image() {
    return image;
  }
}
