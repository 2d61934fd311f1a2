package io.unmix.internal.format.product;

import io.unmix.internal.scene.ImageInfo;
import java.util.Optional;
import java.util.regex.Pattern;

/** PlanetScope's surface reflectance, which is one file. */
final class Planet implements Product {
  private static final Pattern NAME = QualityLayer.wordsOf("AnalyticMS_SR");

  @Override
  public Optional<ImageInfo> describe(Encoding encoding) {
    ImageInfo image = encoding.image().info();
    if (!NAME.matcher(image.file().name()).find()) {
      return Optional.empty();
    }
    ImageInfo info = image.named("PlanetScope, " + image.format());
    return Optional.of(encoding.stated(info, 1e-4, 0, 0));
  }
}
