package io.unmix.internal.format.array;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Joins images that each hold some bands of one scene. */
public final class BandStack {
  private BandStack() {}

  /** An image of one band, under a name for that. */
  public static Raster called(String name, Raster band) {
    return new DescribedRaster(band.info().withBandNames(List.of(name)), band);
  }

  /** Refuses images that are not on one grid. */
  public static Raster join(List<Raster> parts, List<ImageInfo.Layer> layers, ReadOptions options) {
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
