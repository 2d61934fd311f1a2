package io.unmix.internal.format.array;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.text.Words;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Joins images that each hold some bands of one scene. */
public final class BandStack {
  /** Pixels that are less than this many times as large were meant to be of one size. */
  private static final double OTHER_SIZE = 1.2;

  private BandStack() {}

  /** An image of one band, under a name for that. */
  public static Raster called(String name, Raster band) {
    return new DescribedRaster(band.info().withBandNames(List.of(name)), band);
  }

  /** The width of an image's pixels, in the units of its map; NaN without one. */
  public static double pixelSize(ImageInfo image) {
    return MapGrid.of(image.georeference())
        .map(grid -> Math.hypot(grid.transform()[1], grid.transform()[4]))
        .orElse(Double.NaN);
  }

  /**
   * The images at the resolution of the options. Without one, those of several pixel sizes take the
   * second finest, which is Sentinel-2's 20 m.
   */
  private static List<Raster> regridded(List<Raster> parts, ReadOptions options) {
    double[] sizes = parts.stream().mapToDouble(part -> pixelSize(part.info())).sorted().toArray();
    double size =
        options.resolution() > 0
            ? options.resolution()
            : Arrays.stream(sizes)
                .filter(each -> each > OTHER_SIZE * sizes[0])
                .findFirst()
                .orElse(0);
    ImageInfo coarsest =
        Collections.max(
            parts.stream().map(Raster::info).toList(),
            Comparator.comparingDouble(BandStack::pixelSize));
    MapGrid own = MapGrid.of(coarsest.georeference()).orElse(null);
    if (own == null || size == 0) {
      return parts;
    }
    double ratio = size / pixelSize(coarsest);
    long lines = (long) (coarsest.lines() / ratio + Regridded.SLIVER);
    long samples = (long) (coarsest.samples() / ratio + Regridded.SLIVER);
    if (Math.min(lines, samples) == 0) {
      throw coarsest
          .file()
          .refuse("it is smaller than a pixel of --resolution, which is in the units of its map");
    }
    Limits.checkShape(coarsest.file(), lines, samples, 1);
    double[] t = own.transform();
    MapGrid grid =
        own.at(new double[] {t[0], t[1] * ratio, t[2] * ratio, t[3], t[4] * ratio, t[5] * ratio});
    if (options.resolution() == 0) {
      options.note(
          "resolution",
          "The bands lie on different grids, and are read with pixels of "
              + Words.rounded(size, 6)
              + "; --resolution gives another size.");
    }
    return parts.stream()
        .map(part -> Regridded.onto(part, grid, (int) lines, (int) samples).orElse(part))
        .toList();
  }

  /** Refuses images that cannot be brought onto one grid. */
  public static Raster join(List<Raster> given, List<ImageInfo.Layer> layers, ReadOptions options) {
    List<Raster> parts = regridded(given, options);
    ImageInfo placed =
        parts.stream()
            .map(Raster::info)
            .filter(info -> info.georeference().known())
            .findFirst()
            .orElse(parts.get(0).info());
    parts.forEach(part -> checkFit(part.info(), placed));
    Raster joined = JoinedRaster.of(parts, JoinedRaster.bandsOf(parts));
    if (!joined.info().wavelengths().known()
        && parts.stream().anyMatch(part -> part.info().wavelengths().known())) {
      options.note(
          "partial-wavelengths",
          "Only some of the stacked files give wavelengths, so none are used; --wavelengths gives them.");
    }
    return new DescribedRaster(
        joined
            .info()
            .named("Stack of " + parts.size() + " files")
            .with(placed.georeference())
            .withLayers(layers),
        joined);
  }

  private static void checkFit(ImageInfo part, ImageInfo first) {
    if (part.lines() != first.lines() || part.samples() != first.samples()) {
      throw part.file()
          .refuse(
              Text.format(
                  "it has %d lines x %d samples, and %s has %d x %d. Leave it out of the stack. %s",
                  part.lines(),
                  part.samples(),
                  first.file().name(),
                  first.lines(),
                  first.samples(),
                  warping(part, first).replace("Resample", "Or resample")));
    }
    Optional<MapGrid> grid = MapGrid.of(part.georeference());
    if (grid.isPresent()
        && !MapGrid.of(first.georeference())
            .orElse(grid.get())
            .matches(grid.get(), part.lines(), part.samples())) {
      throw part.file()
          .refuse(
              "it lies on another map grid than "
                  + first.file().name()
                  + ". Leave it out of the stack. "
                  + warping(part, first).replace("Resample", "Or resample"));
    }
  }

  /** The command that brings one image onto the grid of another. */
  public static String warping(ImageInfo image, ImageInfo target) {
    String options =
        MapGrid.of(target.georeference())
            .map(
                grid -> {
                  double[] t = grid.transform();
                  return (grid.epsg() > 0 ? " -t_srs " + grid.system() : "")
                      + " -te "
                      + DoubleStream.of(
                              t[0],
                              t[3] + target.lines() * t[5],
                              t[0] + target.samples() * t[1],
                              t[3])
                          .mapToObj(
                              value ->
                                  BigDecimal.valueOf(value).stripTrailingZeros().toPlainString())
                          .collect(Collectors.joining(" "));
                })
            .orElse("");
    return "Resample it with: gdalwarp"
        + options
        + " -ts "
        + target.samples()
        + " "
        + target.lines()
        + " "
        + image.file().name()
        + " resampled/"
        + image.file().name();
  }
}
