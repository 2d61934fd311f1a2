package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Region;
import io.unmix.internal.storage.Location;
import io.unmix.internal.zones.Placement;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/**
 * Pairs the pixels of two images by place. On different grids, the finer of the two is averaged
 * over each pixel of the other.
 */
record GridPairing(ImageValues source, ImageValues target, Consumer<Notice> notices) {
  /** A pixel of the target is averaged from at least this many places a side. */
  private static final int FINE = 16;

  /** The share of a pixel that must be covered, less what counting such places can miss. */
  private static final double COVERED = 0.85;

  /** A source whose pixels have this many times the area of the target's is the coarser one. */
  private static final double COARSER = 1.5;

  /** How far two grids may differ, in pixels, and be one. */
  private static final double SAME = 0.01;

  /** The source's values are the truth of each place. */
  Overlay places() {
    ImageInfo info = source.info();
    ImageInfo other = target.info();
    Optional<MapGrid> own = MapGrid.of(info.georeference());
    Optional<MapGrid> theirs = MapGrid.of(other.georeference());
    if (own.isEmpty()
        || theirs.isEmpty()
        || (!own.get().hasSystem() && own.get().transform()[0] == 0)) {
      if (info.lines() != other.lines() || info.samples() != other.samples()) {
        throw info.file()
            .refuse(
                Text.format(
                    "has %d lines x %d samples, and the result %d x %d. Give both a georeference, or one size",
                    info.lines(), info.samples(), other.lines(), other.samples()));
      }
      if (own.isPresent() != theirs.isPresent()) {
        notices.accept(
            Notice.note(
                "paired-by-pixel",
                (own.isEmpty() ? info.file().name() : "The result")
                    + " has no georeference, so the two are paired pixel by pixel."));
      }
      return shifted(0, 0);
    }
    if (own.get().hasSystem() != theirs.get().hasSystem()) {
      notices.accept(
          Notice.note(
              "same-system",
              (own.get().hasSystem() ? "The result" : info.file().name())
                  + " names no coordinate system, so both are taken to be in the same."));
    }
    return placed();
  }

  /** Takes places of the source to the target's samples and lines, for one thread. */
  private record Mapping(MapGrid grid, Placement placement) {
    double[] at(double line, double sample) {
      double[] place = grid.place(line, sample);
      return placement.pixel(place[0], place[1]);
    }
  }

  private Mapping mapping() {
    MapGrid own = MapGrid.of(source.info().georeference()).orElseThrow();
    MapGrid theirs = MapGrid.of(target.info().georeference()).orElseThrow();
    MapGrid system = own.hasSystem() && theirs.hasSystem() ? own : theirs;
    return new Mapping(own, new Placement(system, source.info().file(), target.info()));
  }

  /** The pixels of the source that may lie on the target. */
  private Region overlap(Mapping mapping) {
    Envelope extent = mapping.placement.extent();
    Envelope seen = new Envelope();
    for (int corner = 0; corner < 4 && !extent.isNull(); corner++) {
      double[] pixel =
          mapping.grid.pixel(
              corner < 2 ? extent.getMinX() : extent.getMaxX(),
              corner % 2 == 0 ? extent.getMinY() : extent.getMaxY());
      seen.expandToInclude(pixel[0], pixel[1]);
    }
    Region window = CoverGrid.box(seen, source.info());
    if (window.lines() == 0 || window.samples() == 0) {
      throw source
          .info()
          .file()
          .refuse(
              "it lies elsewhere than the result, and the two have no pixel in common. Check the georeference of each");
    }
    return window;
  }

  private Overlay placed() {
    Mapping mapping = mapping();
    Region window = overlap(mapping);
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
      return shifted(down, across);
    }
    Footprint footprint = Footprint.of(mapping, window);
    if (footprint.area() > COARSER) {
      // A value of a coarser source says nothing of the single pixels under it, but their mean.
      return new GridPairing(target, source, notices).placed().swapped();
    }
    Location file = source.info().file();
    notices.accept(
        Notice.note(
            "averaged",
            "The grids differ, so " + file.name() + " is averaged over each pixel of the other."));
    reached.expandBy(reached.maxExtent() / FINE);
    Region box = CoverGrid.box(reached, target.info());
    CoverGrid cover = new CoverGrid(box, source.size(), COVERED, file);
    // Each core fills its own lines, so every pixel gets its parts in the order of the source.
    int cores = Runtime.getRuntime().availableProcessors();
    IntStream.range(0, cores)
        .parallel()
        .forEach(core -> average(window, footprint, cover.share(core, cores)));
    return cover.on(target);
  }

  /** With each pixel of the source so many lines and samples further on in the target. */
  private Overlay shifted(int down, int across) {
    ImageInfo info = source.info();
    Envelope extent = new Envelope(across, across + info.samples(), down, down + info.lines());
    return Overlay.ofPixels(
        CoverGrid.box(extent, target.info()),
        source.shifted(down, across),
        target,
        Math.max(source.raster().chunkLines(), target.raster().chunkLines()));
  }

  /** The sides of a pixel of the source, in the target's samples and lines. */
  private record Footprint(double[] down, double[] across) {
    static Footprint of(Mapping mapping, Region window) {
      double line = window.line() + window.lines() / 2.0;
      double sample = window.sample() + window.samples() / 2.0;
      double[] corner = mapping.at(line, sample);
      return new Footprint(
          Spectra.difference(mapping.at(line + 1, sample), corner),
          Spectra.difference(mapping.at(line, sample + 1), corner));
    }

    double area() {
      return Math.abs(down[0] * across[1] - down[1] * across[0]);
    }

    /** Shares out the values of the pixel with some corner among those that it lies on. */
    void spread(double[] corner, double[] values, CoverGrid cover) {
      int steps = 1 + (int) (FINE * Math.sqrt(area()) - SAME);
      double share = area() / steps / steps;
      for (int row = 0; row < steps; row++) {
        double v = (row + 0.5) / steps;
        for (int column = 0; column < steps; column++) {
          double u = (column + 0.5) / steps;
          cover.add(
              (int) Math.floor(corner[1] + v * down[1] + u * across[1]),
              (int) Math.floor(corner[0] + v * down[0] + u * across[0]),
              share,
              values);
        }
      }
    }
  }

  private void average(Region window, Footprint footprint, CoverGrid cover) {
    Mapping mapping = mapping();
    double[][] planes = new double[source.size()][Math.min(window.samples(), Overlay.RUN_PLACES)];
    int endSample = window.sample() + window.samples();
    try (PixelValues.Reader reader = source.open(window.line() + window.lines())) {
      for (int line = window.line(); line < window.line() + window.lines(); line++) {
        for (int first = window.sample(); first < endSample; first += planes[0].length) {
          int count = Math.min(planes[0].length, endSample - first);
          if (cover.misses(mapping.at(line, first)[1], mapping.at(line, first + count)[1])) {
            continue;
          }
          reader.read(line, first, count, planes);
          for (int p = 0; p < count; p++) {
            if (!Double.isNaN(planes[0][p])) {
              footprint.spread(mapping.at(line, first + p), Spectra.column(planes, p), cover);
            }
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
