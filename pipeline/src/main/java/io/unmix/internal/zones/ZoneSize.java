package io.unmix.internal.zones;

import io.unmix.internal.format.vector.Rings;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.locationtech.jts.geom.Envelope;

/**
 * The pixels whose centres a zone holds, on the image's grid continued past its edges. Both figures
 * are NaN for a zone that is flawed, lies far away, or reaches beyond what the image's projection
 * can map.
 *
 * @param area theirs on the ground, in square metres
 */
public record ZoneSize(double pixels, double area) implements Serializable {
  /** A zone that is far larger than the image is measured on about so many of its lines. */
  private static final int LINES = 1 << 14;

  private static final int BAND_LINES = 1 << 12;
  private static final double FARTHEST = 1 << 28;

  /** A pixel's area is taken to change evenly over so many samples. */
  private static final int EVEN = 16;

  private static final int MOST_PIECES = 8;

  /**
   * Measures some rings in the coordinates of an image with so many lines.
   *
   * @param ground the area of a pixel whose centre is at a line and a sample
   */
  static ZoneSize of(List<double[]> rings, int lines, DoubleBinaryOperator ground) {
    Envelope box = new Envelope();
    rings.forEach(ring -> box.expandToInclude(Rings.box(ring)));
    if (!rings.stream().flatMapToDouble(Arrays::stream).allMatch(at -> Math.abs(at) < FARTHEST)) {
      return new ZoneSize(Double.NaN, Double.NaN);
    }
    // An outline counts from 0, and a shift by whole pixels keeps the centres that it holds.
    double left = Math.min(0, Math.floor(box.getMinX()));
    double top = Math.min(0, Math.floor(box.getMinY()));
    double step = Math.max(1, Math.ceil(box.getHeight() / (LINES + 2.0 * lines)));
    Outline outline = Outline.on(rings, left, top, 1, step);
    double[] sums = new double[2];
    for (int done = 0; done < outline.box().lines(); done += BAND_LINES) {
      int first = outline.box().line() + done;
      outline.scan(
          first,
          first + BAND_LINES,
          (line, from, to) -> {
            int pieces = Math.min(MOST_PIECES, 1 + (to - from) / EVEN);
            double length = (double) (to - from) / pieces;
            sums[0] += to - from;
            for (int piece = 0; piece < pieces; piece++) {
              double sample = left + from + (piece + 0.5) * length;
              sums[1] += length * ground.applyAsDouble(top + (line + 0.5) * step, sample);
            }
          });
    }
    return new ZoneSize(step * sums[0], step * sums[1]);
  }
}
