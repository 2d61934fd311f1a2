package io.unmix.internal.zones;

import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/**
 * The pixels whose centres a zone holds, on the image's grid continued past its edges. Both figures
 * are NaN for a zone that reaches beyond what the image's projection can map.
 *
 * @param area theirs on the ground, in square metres
 */
public record ZoneSize(double pixels, double area) implements Serializable {
  /** A zone that is far larger than the image is measured on about so many of its lines. */
  private static final int LINES = 1 << 14;

  private static final int BAND_LINES = 1 << 12;
  private static final double FARTHEST = 1 << 29;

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
    for (double[] ring : rings) {
      for (int at = 0; at < ring.length; at += 2) {
        if (!(Math.abs(ring[at]) + Math.abs(ring[at + 1]) < FARTHEST)) {
          return new ZoneSize(Double.NaN, Double.NaN);
        }
        box.expandToInclude(ring[at], ring[at + 1]);
      }
    }
    // An outline counts from 0, and a shift by whole pixels keeps the centres that it holds.
    double left = Math.min(0, Math.floor(box.getMinX()));
    double top = Math.min(0, Math.floor(box.getMinY()));
    double step = Math.max(1, Math.ceil(box.getHeight() / (LINES + 2.0 * lines)));
    List<double[]> moved =
        rings.stream()
            .map(
                ring ->
                    IntStream.range(0, ring.length)
                        .mapToDouble(at -> at % 2 == 0 ? ring[at] - left : (ring[at] - top) / step)
                        .toArray())
            .toList();
    Outline outline = Outline.of(moved, new double[0], Integer.MAX_VALUE, Integer.MAX_VALUE);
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
              sums[1] +=
                  length
                      * ground.applyAsDouble(
                          top + (line + 0.5) * step, left + from + (piece + 0.5) * length);
            }
          });
    }
    return new ZoneSize(step * sums[0], step * sums[1]);
  }
}
