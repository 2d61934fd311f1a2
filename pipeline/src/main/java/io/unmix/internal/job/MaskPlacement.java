package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Stack;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.FlippedRaster;
import io.unmix.internal.format.array.FoldedMatrix;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;

/** Lays a mask on the scene. */
record MaskPlacement(Location file, ImageInfo image, Consumer<Notice> notices) {
  /** How far a mask's grid may lie from the image's, in pixels, before it is of another place. */
  private static final double NEAR = 1;

  Raster place(Raster opened) {
    Raster mask = opened;
    Optional<MapGrid> own = grid(mask.info());
    if (own.isEmpty() && mask.info().bands() == 1) {
      mask = turnedAsTheImage(mask);
    }
    ImageInfo info = mask.info();
    if (info.lines() != image.lines() || info.samples() != image.samples() || info.bands() != 1) {
      throw file.refuse(
          Text.format(
              "a mask needs one band of %d lines x %d samples, like the image, and this has %d of %d x %d%s",
              image.lines(),
              image.samples(),
              info.bands(),
              info.lines(),
              info.samples(),
              own.isEmpty() || info.bands() > 1 ? "" : ". " + Stack.warping(info, image)));
    }
    Optional<MapGrid> target = grid(image);
    return own.isPresent() && target.isPresent() ? onGrid(mask, own.get(), target.get()) : mask;
  }

  /** Some writers give an image that has no place the grid of its own pixel numbers. */
  private static Optional<MapGrid> grid(ImageInfo info) {
    return MapGrid.of(info.georeference())
        .filter(grid -> grid.hasSystem() || grid.transform()[0] != 0 || grid.transform()[1] != 1);
  }

  /** A mask that has no place was made from the array as its file stores it. */
  private Raster turnedAsTheImage(Raster mask) {
    Georeference.Turn wanted = image.georeference().turn();
    ImageInfo info = mask.info();
    Georeference.Turn done = info.georeference().turn();
    boolean transpose =
        wanted.transposed()
            && !done.transposed()
            && info.lines() == image.samples()
            && info.samples() == image.lines();
    boolean flip = wanted.flipped() && !done.flipped();
    if (transpose || flip) {
      notices.accept(
          Notice.note(
              "mask-order",
              file.name()
                  + " has no coordinates, so it is taken to be in the order in which "
                  + image.file().name()
                  + " stores its array, and is "
                  + (transpose ? "transposed" : "reversed")
                  + " with it."));
    }
    Raster turned = transpose ? transposed(mask) : mask;
    return flip ? new FlippedRaster(turned) : turned;
  }

  private Raster transposed(Raster mask) {
    ImageInfo info = mask.info();
    try {
      return FoldedMatrix.of(
          new ArrayLayout(info.samples(), info.lines(), 1, 1, 0, -1, false).info(info), true, mask);
    } catch (IOException e) {
      throw file.refuse("cannot be read", e);
    }
  }

  private Raster onGrid(Raster mask, MapGrid own, MapGrid target) {
    double straight = own.pixelsFrom(target, image.lines(), image.samples());
    double reversed =
        own.upsideDown(image.lines()).pixelsFrom(target, image.lines(), image.samples());
    if (!(Math.min(straight, reversed) < NEAR)) {
      throw file.refuse(
          "the mask lies on another map grid than "
              + image.file().name()
              + ". Bring it onto the image's grid with gdalwarp, or save it without a georeference to apply it pixel by pixel");
    }
    if (Math.min(straight, reversed) > NEAR / 10) {
      notices.accept(
          Notice.note(
              "mask-shifted",
              file.name()
                  + " lies less than a pixel beside "
                  + image.file().name()
                  + ", and is applied pixel by pixel."));
    }
    if (reversed < straight) {
      notices.accept(
          Notice.note(
              "mask-order",
              "The lines of "
                  + file.name()
                  + " run the other way than those of "
                  + image.file().name()
                  + ", so they are reversed."));
      return new FlippedRaster(mask);
    }
    return mask;
  }
}
