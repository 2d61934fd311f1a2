package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.FlagRaster;
import io.unmix.internal.format.array.Flags;
import io.unmix.internal.format.array.MaskedRaster;
import io.unmix.internal.format.product.QualityLayer;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SeveralSteps;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Which pixels to leave out: those of the user's mask, and those that a product flags itself.
 *
 * @param file what {@code --mask} names
 * @param flags how to decode that file, or without one the product's layer; empty for their own
 *     rules
 */
public record Masks(@Nullable Location file, Flags flags) {
  public static final Masks NONE = new Masks(null, Flags.of("", ""));

  /** How the format of a mask starts if it says by which rule that was decoded. */
  static final String DECODED = "Flags: ";

  /**
   * A one-band image on the scene's grid that is zero or missing where pixels are left out; null
   * for none.
   */
  @Nullable Raster open(ImageInfo image, Consumer<Notice> notices) {
    Raster own = image.acquisition().quality();
    if (file == null && own == null && !flags.isEmpty()) {
      throw new BadInputException(
          "--mask-bits and --mask-values need a --mask, or a product with a quality layer");
    }
    if (file == null) {
      return own == null ? null : placed(own, image, notices);
    }
    Raster given = placed(read(file, image, notices), image, notices);
    if (own == null || own.info().file().equals(given.info().file())) {
      return given;
    }
    Raster product = NONE.placed(own, image, notices);
    return new MaskedRaster(
        new DescribedRaster(given.info().withFiles(product.info().files()), given), product);
  }

  /** Of a series of masks, the one of the image's date or step. */
  private static Raster read(Location file, ImageInfo image, Consumer<Notice> notices) {
    try {
      return Formats.openImage(file, ReadOptions.mask(ArrayLayout.PLANE, notices));
    } catch (SeveralSteps series) {
      Acquisition when = image.acquisition();
      if (when.step() == 0 && when.date().isEmpty()) {
        throw file.refuse(
            "this is a series of masks, and "
                + image.file().name()
                + " has no date to choose one by. Save the wanted mask alone");
      }
      boolean dated = !when.date().isEmpty() && series.labels().get(0).contains("-");
      return Formats.openImage(
          file,
          new ReadOptions(
              "",
              ArrayLayout.PLANE,
              1,
              notices,
              dated ? when.date() : Integer.toString(when.step())));
    }
  }

  private Raster placed(Raster layer, ImageInfo image, Consumer<Notice> notices) {
    return new MaskPlacement(layer.info().file(), image, notices).place(decoded(layer, notices));
  }

  private Raster decoded(Raster layer, Consumer<Notice> notices) {
    Optional<QualityLayer> known = QualityLayer.in(layer.info());
    if (flags.isEmpty() ? known.isEmpty() : known.isEmpty() && layer.info().bands() > 1) {
      return layer;
    }
    Flags rule = flags.isEmpty() ? known.orElseThrow().flags() : flags;
    int[] bands = known.map(QualityLayer::bands).orElse(new int[1]);
    notices.accept(
        Notice.note(
            "masked",
            "Leaving out the pixels at which "
                + layer.info().file().name()
                + " has "
                + rule
                + known
                    .filter(own -> flags.isEmpty())
                    .map(
                        own ->
                            ": " + own.meaning() + ". --mask-bits and --mask-values choose others")
                    .orElse("")
                + "."));
    Raster mask = FlagRaster.of(layer, rule, bands);
    // The first releases decoded EMIT's aggregate flag alike, and their results stay finished.
    boolean asEver =
        flags.isEmpty() && known.orElseThrow().meaning().startsWith(QualityLayer.AGGREGATE);
    return asEver
        ? mask
        : new DescribedRaster(mask.info().named(DECODED + rule + Arrays.toString(bands)), mask);
  }
}
