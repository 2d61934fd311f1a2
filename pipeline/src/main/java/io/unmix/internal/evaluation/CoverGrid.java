package io.unmix.internal.evaluation;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Region;
import io.unmix.internal.storage.Location;
import java.io.Reader;
import org.locationtech.jts.geom.Envelope;

/**
 * Gathers a reference on a part of an image's grid.
 *
 * @param least the share of a pixel that must be covered for it to count
 * @param sums for each pixel of the box: the share of it that is covered, and then the sums of the
 *     fractions
 * @param firstLine the first line to which it adds
 * @param endLine the line after the last of those
 */
record CoverGrid(Region box, int size, double least, float[] sums, int firstLine, int endLine)
    implements PixelValues {
  static final double COVERED = 0.98;

  /** In lines, more than a run of finer pixels can bend or reach beyond its two ends. */
  private static final int MARGIN = Overlay.RUN_PLACES / 8;

  CoverGrid(Region box, int size, double least, Location file) {
    this(box, size, least, allocate(box, size, file), box.line(), box.line() + box.lines());
  }

  private static float[] allocate(Region box, int size, Location file) {
    Limits.checkChunk(
        file, (double) Float.BYTES * box.lines() * box.samples() * (size + 1), "a reference");
    return new float[box.pixels() * (size + 1)];
  }

  /** The same sums, of which one of some threads adds only to its share of the lines. */
  CoverGrid share(int thread, int threads) {
    int lines = box.lines() / threads + 1;
    int first = firstLine + thread * lines;
    return new CoverGrid(box, size, least, sums, first, Math.min(endLine, first + lines));
  }

  /** Whether a run of pixels with its ends on these lines is sure to add nothing. */
  boolean misses(double line, double other) {
    return Math.max(line, other) < firstLine - MARGIN || Math.min(line, other) > endLine + MARGIN;
  }

  private int index(int line, int sample) {
    return ((line - box.line()) * box.samples() + sample - box.sample()) * (size + 1);
  }

  /** Adds the fractions of some share of a pixel. */
  void add(int line, int sample, double share, double[] fractions) {
    if (line >= firstLine
        && line < endLine
        && sample >= box.sample()
        && sample < box.sample() + box.samples()) {
      int at = index(line, sample);
      sums[at] += (float) share;
      for (int j = 0; j < size; j++) {
        sums[at + 1 + j] += (float) (share * fractions[j]);
      }
    }
  }

  @Override
  public Reader open(int end) {
    return (line, sample, count, planes) -> {
      for (int p = 0, at = index(line, sample); p < count; p++, at += size + 1) {
        boolean covered = sums[at] > 0 && sums[at] >= least - 1e-6;
        for (int j = 0; j < size; j++) {
          planes[j][p] = covered ? sums[at + 1 + j] / sums[at] : Double.NaN;
        }
      }
    };
  }

  /** The pixels that count, on the image whose grid it is. */
  Overlay on(RasterValues image) {
    return Overlay.ofPixels(box, this, image, image.raster().chunkLines());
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
