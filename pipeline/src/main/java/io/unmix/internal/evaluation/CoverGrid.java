package io.unmix.internal.evaluation;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Region;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/**
 * Gathers a reference on a part of the maps' grid. A pixel counts if the reference covers nearly
 * all of it.
 */
final class CoverGrid {
  static final double COVERED = 0.98;

  private final Region box;
  private final int size;

  /** For each pixel: the share of it that is covered, and then the sums of the fractions. */
  private final float[] sums;

  CoverGrid(Region box, int size, Location file) {
    this.box = box;
    this.size = size;
    Limits.checkChunk(
        file, (double) Float.BYTES * box.lines() * box.samples() * (size + 1), "a reference");
    sums = new float[box.pixels() * (size + 1)];
  }

  /** Adds the fractions of some share of a pixel. */
  void add(int line, int sample, double share, double[] fractions) {
    if (line >= box.line()
        && line < box.line() + box.lines()
        && sample >= box.sample()
        && sample < box.sample() + box.samples()) {
      int at = ((line - box.line()) * box.samples() + sample - box.sample()) * (size + 1);
      sums[at] += (float) share;
      for (int j = 0; j < size; j++) {
        sums[at + 1 + j] += (float) (share * fractions[j]);
      }
    }
  }

  void pair(MapLines maps, double least, Reference.Pairs pairs) throws IOException {
    for (int p = 0; p < box.pixels(); p++) {
      int at = p * (size + 1);
      double[] mapped =
          sums[at] > 0 && sums[at] >= least - 1e-6
              ? maps.at(box.line() + p / box.samples(), box.sample() + p % box.samples())
              : null;
      if (mapped != null) {
        pairs.take(
            IntStream.range(0, size).mapToDouble(j -> sums[at + 1 + j] / sums[at]).toArray(),
            mapped);
      }
    }
  }

  /** The pixels of an image that an extent in its own coordinates touches. */
  static Region box(Envelope extent, ImageInfo image) {
    Envelope inside = extent.intersection(new Envelope(0, image.samples(), 0, image.lines()));
    int line = (int) inside.getMinY();
    int sample = (int) inside.getMinX();
    return inside.isNull()
        ? new Region(0, 0, 0, 0)
        : new Region(
            line,
            (int) Math.ceil(inside.getMaxY()) - line,
            sample,
            (int) Math.ceil(inside.getMaxX()) - sample);
  }
}
