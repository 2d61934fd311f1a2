package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.zones.Placement;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * A reference image, which is paired with the maps by place. On different grids, the finer of the
 * two is averaged over each pixel of the other.
 *
 * @param decoding from a pixel's values to its fractions; null where it has none
 */
record RasterReference(
    Raster image,
    List<String> names,
    int size,
    Function<double[], double @Nullable []> decoding,
    Consumer<Notice> notices)
    implements Reference {
  private static final int MOST_LABELS = 4096;

  /** A pixel of the maps is averaged from at least this many places a side. */
  private static final int FINE = 16;

  /** The share of a pixel that must be covered, less what counting such places can miss. */
  private static final double COVERED = 0.85;

  /** A reference whose pixels have this many times the area of the maps' is the coarser one. */
  private static final double COARSER = 1.5;

  /** How far two grids may differ, in pixels, and be one. */
  private static final double SAME = 0.01;

  /** With a band for each fraction. Any names that are given replace the file's own. */
  static RasterReference ofFractions(Raster image, List<String> given, Consumer<Notice> notices) {
    ImageInfo info = image.info();
    if (!given.isEmpty() && given.size() != info.bands()) {
      throw info.file()
          .refuse("it has " + info.bands() + " bands, and --reference-names names " + given.size());
    }
    List<String> names = given.isEmpty() ? info.bandNames() : given;
    // A GIS declares one no-data value for all bands, but a class that is absent is not missing.
    boolean zeroMissing = info.calibration().noData() == 0;
    boolean together = zeroMissing && info.bands() > 1;
    if (zeroMissing && !together) {
      notices.accept(
          Notice.note(
              "zero-is-nodata",
              info.file().name()
                  + " declares 0 as no-data, so the pixels without its class are not scored. gdal_edit -unsetnodata keeps them."));
    }
    return new RasterReference(
        together
            ? new DescribedRaster(info.with(info.calibration().withNoData(Double.NaN)), image)
            : image,
        given.isEmpty()
                && names.stream().allMatch(name -> name.matches("(?i)(band|b|layer)?[ _]*\\d+"))
            ? List.of()
            : names,
        info.bands(),
        values -> together && Spectra.norm(values) == 0 ? null : values,
        notices);
  }

  /** With one band whose values stand for classes. */
  static RasterReference ofClasses(Raster image, ClassLegend legend, Consumer<Notice> notices) {
    List<String> labels = List.copyOf(legend.names().values());
    if (labels.size() > MOST_LABELS) {
      throw image
          .info()
          .file()
          .refuse(
              Text.format(
                  "its legend is past the limit of %,d classes. Group them as the result's materials are",
                  MOST_LABELS));
    }
    List<String> spelled = ClassNames.distinct(labels, notices);
    List<String> names = spelled.stream().distinct().toList();
    return new RasterReference(
        image,
        names,
        names.size(),
        values -> {
          int label = labels.indexOf(legend.nameOf(values[0], image.info().file()));
          int own = label < 0 ? -1 : names.indexOf(spelled.get(label));
          return own < 0
              ? null
              : IntStream.range(0, names.size()).mapToDouble(j -> j == own ? 1 : 0).toArray();
        },
        notices);
  }

  @Override
  public void pair(MapLines maps, Pairs pairs) throws IOException {
    ImageInfo info = image.info();
    Optional<MapGrid> own = MapGrid.of(info.georeference());
    Optional<MapGrid> target = MapGrid.of(maps.info().georeference());
    if (own.isEmpty()
        || target.isEmpty()
        || (!own.get().hasSystem() && own.get().transform()[0] == 0)) {
      if (info.lines() != maps.info().lines() || info.samples() != maps.info().samples()) {
        throw info.file()
            .refuse(
                Text.format(
                    "has %d lines x %d samples, and the result %d x %d. Give both a georeference, or one size",
                    info.lines(), info.samples(), maps.info().lines(), maps.info().samples()));
      }
      if (own.isPresent() != target.isPresent()) {
        notices.accept(
            Notice.note(
                "paired-by-pixel",
                (own.isEmpty() ? info.file().name() : "The result")
                    + " has no georeference, so the two are paired pixel by pixel."));
      }
      pairShifted(maps, 0, 0, pairs);
      return;
    }
    MapGrid grid = own.get();
    if (grid.hasSystem() != target.get().hasSystem()) {
      notices.accept(
          Notice.note(
              "same-system",
              (grid.hasSystem() ? "The result" : info.file().name())
                  + " names no coordinate system, so both are taken to be in the same."));
    }
    Placement placement =
        new Placement(
            grid.hasSystem() && target.get().hasSystem() ? grid : target.get(),
            info.file(),
            maps.info());
    Envelope extent = placement.extent();
    Envelope seen = new Envelope();
    for (int corner = 0; corner < 4 && !extent.isNull(); corner++) {
      double[] pixel =
          grid.pixel(
              corner < 2 ? extent.getMinX() : extent.getMaxX(),
              corner % 2 == 0 ? extent.getMinY() : extent.getMaxY());
      seen.expandToInclude(pixel[0], pixel[1]);
    }
    Region window = CoverGrid.box(seen, info);
    if (window.lines() == 0 || window.samples() == 0) {
      throw info.file()
          .refuse(
              "it lies elsewhere than the result, and the two have no pixel in common. Check the georeference of each");
    }
    pairPlaced(
        maps,
        window,
        (line, sample) -> placement.pixel(grid.place(line, sample)[0], grid.place(line, sample)[1]),
        pairs);
  }

  /** The sample and the line of the maps at a place of the reference. */
  private interface Mapping {
    double[] at(double line, double sample);
  }

  private void pairPlaced(MapLines maps, Region window, Mapping mapping, Pairs pairs)
      throws IOException {
    double[] first = mapping.at(window.line(), window.sample());
    int down = (int) Math.rint(first[1]) - window.line();
    int across = (int) Math.rint(first[0]) - window.sample();
    Envelope reached = new Envelope();
    boolean shifted = true;
    for (int corner = 0; corner < 4; corner++) {
      int line = window.line() + corner / 2 * window.lines();
      int sample = window.sample() + corner % 2 * window.samples();
      double[] there = mapping.at(line, sample);
      reached.expandToInclude(there[0], there[1]);
      shifted &= Math.hypot(there[0] - sample - across, there[1] - line - down) < SAME;
    }
    if (shifted) {

      pairShifted(maps, down, across, pairs);
      return;
    }
    if (Footprint.of(mapping, window).area() > COARSER) {
      pairAveragedMaps(maps, pairs);
      return;
    }
    reached.expandBy(reached.maxExtent() / FINE);
    CoverGrid cover = new CoverGrid(CoverGrid.box(reached, maps.info()), size, image.info().file());
    average(window, mapping, cover);
    cover.pair(maps, COVERED, pairs);
  }

  /** A value of a coarser reference says nothing of the single pixels under it, but their mean. */
  private void pairAveragedMaps(MapLines maps, Pairs pairs) throws IOException {
    try (MapLines own = new MapLines(image)) {
      new RasterReference(maps.raster(), List.of(), maps.info().bands(), values -> values, notices)
          .pair(
              own,
              (mapped, values) -> {
                double[] truth = decoding.apply(values);
                if (truth != null) {
                  pairs.take(truth, mapped);
                }
              });
    }
  }

  private void pairShifted(MapLines maps, int down, int across, Pairs pairs) throws IOException {
    try (MapLines own = new MapLines(image)) {
      for (int line = Math.max(0, -down);
          line < Math.min(image.info().lines(), maps.info().lines() - down);
          line++) {
        for (int sample = Math.max(0, -across);
            sample < Math.min(image.info().samples(), maps.info().samples() - across);
            sample++) {
          double[] truth = fractions(own, line, sample);
          double[] mapped = truth == null ? null : maps.at(line + down, sample + across);
          if (truth != null && mapped != null) {
            pairs.take(truth, mapped);
          }
        }
      }
    }
  }

  private double @Nullable [] fractions(MapLines own, int line, int sample) throws IOException {
    double[] values = own.at(line, sample);
    return values == null ? null : decoding.apply(values);
  }

  /** The sides of a pixel of the reference, in the maps' samples and lines. */
  private record Footprint(double[] down, double[] across) {
    static Footprint of(Mapping mapping, Region window) {
      double line = window.line() + window.lines() / 2.0;
      double sample = window.sample() + window.samples() / 2.0;
      double[] back = Spectra.scaled(mapping.at(line, sample), -1);
      return new Footprint(
          Spectra.sum(mapping.at(line + 1, sample), back),
          Spectra.sum(mapping.at(line, sample + 1), back));
    }

    double area() {
      return Math.abs(down[0] * across[1] - down[1] * across[0]);
    }
  }

  private void average(Region window, Mapping mapping, CoverGrid cover) throws IOException {
    Footprint footprint = Footprint.of(mapping, window);
    double[] down = footprint.down;
    double[] across = footprint.across;
    double area = footprint.area();
    int steps = 1 + (int) (FINE * Math.sqrt(area) - SAME);
    notices.accept(
        Notice.note(
            "averaged",
            "The grids differ, so "
                + image.info().file().name()
                + " is averaged over each pixel of the other."));
    try (MapLines own = new MapLines(image)) {
      for (long p = 0; p < (long) window.lines() * window.samples(); p++) {
        int ownLine = window.line() + (int) (p / window.samples());
        int ownSample = window.sample() + (int) (p % window.samples());
        double[] truth = fractions(own, ownLine, ownSample);
        double[] corner = truth == null ? down : mapping.at(ownLine, ownSample);
        for (int i = 0; truth != null && i < steps * steps; i++) {
          double v = (Math.floorDiv(i, steps) + 0.5) / steps;
          double u = (i % steps + 0.5) / steps;
          cover.add(
              (int) Math.floor(corner[1] + v * down[1] + u * across[1]),
              (int) Math.floor(corner[0] + v * down[0] + u * across[0]),
              area / steps / steps,
              truth);
        }
      }
    }
  }
}
