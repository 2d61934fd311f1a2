package io.unmix.internal.evaluation;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Region;
import io.unmix.internal.storage.Location;
import java.io.Reader;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.locationtech.jts.geom.Envelope;

/**
 * Gathers a reference on a part of an image's grid.
 *
 * @param least the share of a pixel that must be covered for it to count
 * @param sums by line of the box, then run of its pixels; null until something is added, since
 *     plots lie far apart. Each pixel has the share of it that is covered, then the sums of the
 *     fractions
 * @param held the bytes of those runs
 * @param firstLine the first line to which it adds
 * @param endLine the line after the last of those
 */
record CoverGrid(
    Region box,
    int size,
    double least,
    float[][][] sums,
    Location file,
    AtomicLong held,
    int firstLine,
    int endLine)
    implements PixelValues {
  static final double COVERED = 0.98;

  /** In lines, more than a run of finer pixels can bend or reach beyond its two ends. */
  private static final int MARGIN = Overlay.RUN_PLACES / 8;

  private static final int RUN = 64;

  CoverGrid(Region box, int size, double least, Location file) {
    this(
        box,
        size,
        least,
        new float[box.lines()][][],
        file,
        new AtomicLong(),
        box.line(),
        box.line() + box.lines());
  }

  /** The same sums, of which one of some threads adds only to its share of the lines. */
  CoverGrid share(int thread, int threads) {
    int lines = box.lines() / threads + 1;
    int first = firstLine + thread * lines;
    return new CoverGrid(
        box, size, least, sums, file, held, first, Math.min(endLine, first + lines));
  }

  /** Whether a run of pixels with its ends on these lines is sure to add nothing. */
  boolean misses(double line, double other) {
    return Math.max(line, other) < firstLine - MARGIN || Math.min(line, other) > endLine + MARGIN;
  }

  /** The run that holds a pixel of the box. */
  private float[] run(int line, int sample) {
    if (sums[line] == null) {
      sums[line] = new float[box.samples() / RUN + 1][];
    }
    if (sums[line][sample / RUN] == null) {
      Limits.checkChunk(
          file, (double) held.addAndGet((size + 1L) * RUN * Float.BYTES), "a reference");
      sums[line][sample / RUN] = new float[(size + 1) * RUN];
    }
    return sums[line][sample / RUN];
  }

  /** Adds the fractions of some share of a pixel. */
  void add(int line, int sample, double share, double[] fractions) {
    if (line >= firstLine
        && line < endLine
        && sample >= box.sample()
        && sample < box.sample() + box.samples()) {
      float[] run = run(line - box.line(), sample - box.sample());
      int at = (sample - box.sample()) % RUN * (size + 1);
      run[at] += (float) share;
      for (int j = 0; j < size; j++) {
        run[at + 1 + j] += (float) (share * fractions[j]);
      }
    }
  }

  @Override
  public Reader open(int end) {
    return (line, sample, count, planes) -> {
      Arrays.fill(planes[0], 0, count, Double.NaN);
      float[][] runs = sums[line - box.line()];
      for (int p = 0; runs != null && p < count; p++) {
        float[] run = runs[(sample - box.sample() + p) / RUN];
        int at = (sample - box.sample() + p) % RUN * (size + 1);
        for (int j = 0; run != null && run[at] > 0 && run[at] >= least - 1e-6 && j < size; j++) {
          planes[j][p] = run[at + 1 + j] / run[at];
        }
      }
    };
  }

  /** The pixels that count, on the image whose grid it is. */
  Overlay on(ImageValues image) {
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
