package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.BandStack;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.FoldedMatrix;
import io.unmix.internal.format.array.ReframedRaster;
import io.unmix.internal.format.array.Regridded;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;

/** Lays a mask on the scene. */
record MaskPlacement(Location file, ImageInfo image, Consumer<Notice> notices) {
  /** How far a mask's grid may lie from the image's, in pixels, before it is of another place. */
  private static final double NEAR = 0.75;

  /** Pixel sizes that differ by less than this share are one. */
  private static final double SAME_SIZE = 0.01;

  private static final String UNUSED = "--no-mask leaves a layer that came with the image unused";

  Raster place(Raster opened) {
    Raster mask = opened;
    Optional<MapGrid> own = grid(mask.info());
    if (own.isEmpty()) {
      mask = turnedAsTheImage(mask);
    }
    Optional<MapGrid> target = grid(image);
    if (target.isPresent()
        && Math.abs(BandStack.pixelSize(mask.info()) / BandStack.pixelSize(image) - 1)
            > SAME_SIZE) {
      // As no-data, a zero leaves out every pixel that it overlaps.
      Raster strict = new DescribedRaster(mask.info().with(Calibration.uniform(1, 1, 0, 0)), mask);
      Optional<Raster> regridded =
          Regridded.onto(strict, target.get(), image.lines(), image.samples());
      if (regridded.isPresent()) {
        return regridded.get();
      }
    }
    if (own.isPresent() && target.isPresent() && mask.info().pixels() > image.pixels()) {
      Optional<Region> window = window(mask.info(), own.get(), target.get());
      if (window.isPresent()) {
        return ReframedRaster.cropped(mask, window.get());
      }
    }
    ImageInfo info = mask.info();
    if (info.lines() != image.lines() || info.samples() != image.samples()) {
      throw file.refuse(
          Text.format(
              "a mask needs %d lines x %d samples, like the image, and this has %d x %d. %s%s",
              image.lines(),
              image.samples(),
              info.lines(),
              info.samples(),
              UNUSED,
              own.isEmpty() ? "" : ". " + BandStack.warping(info, image)));
    }
    return own.isPresent() && target.isPresent() ? onGrid(mask, own.get(), target.get()) : mask;
  }

  /** Where an image lies that was cut from the mask's grid. */
  private Optional<Region> window(ImageInfo mask, MapGrid own, MapGrid target) {
    double[] t = own.transform();
    long line = Math.round((target.transform()[3] - t[3]) / t[5]);
    long sample = Math.round((target.transform()[0] - t[0]) / t[1]);
    return line >= 0
            && sample >= 0
            && line <= mask.lines() - image.lines()
            && sample <= mask.samples() - image.samples()
            && own.from((int) line, (int) sample).matches(target, image.lines(), image.samples())
        ? Optional.of(new Region((int) line, image.lines(), (int) sample, image.samples()))
        : Optional.empty();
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
    return flip ? ReframedRaster.flipped(turned) : turned;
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
    boolean elsewhere = own.epsg() > 0 && target.epsg() > 0 && own.epsg() != target.epsg();
    if (elsewhere || !(Math.min(straight, reversed) < NEAR)) {
      throw file.refuse(
          "the mask lies on another map grid than "
              + image.file().name()
              + ". Bring it onto the image's grid with gdalwarp, or save it without a georeference to apply it pixel by pixel. "
              + UNUSED);
    }
    return reversed < straight ? ReframedRaster.flipped(mask) : mask;
  }
}
