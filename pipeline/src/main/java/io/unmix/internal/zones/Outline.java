package io.unmix.internal.zones;

import io.unmix.internal.format.vector.Rings;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.Region;
import java.io.Serializable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.locationtech.jts.geom.Envelope;

/**
 * A feature in an image's own coordinates: pairs of sample and line, in which the first pixel
 * reaches from 0 to 1. A place is inside where the rings wind around it.
 *
 * @param points those far from the image are NaN
 * @param box the pixels of the image that it may touch
 */
public record Outline(List<double[]> rings, double[] points, Region box) implements Serializable {
  /** A pixel's cover is counted on a lattice of this many places a side. */
  private static final int FINE = 10;

  private static final int BAND_LINES = 256;

  /** A ring that crosses itself passes if the loops that it makes hold less of its area. */
  private static final double SLIVER = 0.005;

  /** That is measured on so many lines, since the crossings can be the square of the vertices. */
  private static final int PROBES = 128;

  /** Takes the samples from one up to another. */
  public interface Span {
    void take(int line, int from, int to);
  }

  /** Takes a span, and how often the rings wind around it. */
  private interface Wound {
    void take(int line, int from, int to, int winding);
  }

  /** Takes a pixel, and the share of it that is inside. */
  public interface Share {
    void take(int line, int sample, double share);
  }

  /** On an image of some size. */
  static Outline of(List<double[]> rings, double[] points, int lines, int samples) {
    double[] low = {samples, lines};
    double[] high = {0, 0};
    for (double[] part : Streams.joined(rings, List.of(points))) {
      for (int at = 0; at < part.length; at++) {
        low[at % 2] = part[at] < low[at % 2] ? Math.max(0, Math.floor(part[at])) : low[at % 2];
        high[at % 2] = part[at] >= high[at % 2] ? Math.floor(part[at]) + 1 : high[at % 2];
      }
    }
    int down = (int) Math.max(0, Math.min(lines, high[1]) - low[1]);
    int across = (int) Math.max(0, Math.min(samples, high[0]) - low[0]);
    return new Outline(rings, points, new Region((int) low[1], down, (int) low[0], across));
  }

  /** Rings on a grid without end, whose pixels have some size and start at some corner. */
  static Outline on(List<double[]> rings, double left, double top, double width, double height) {
    UnaryOperator<double[]> moved =
        at -> new double[] {(at[0] - left) / width, (at[1] - top) / height};
    List<double[]> placed = rings.stream().map(ring -> Edges.mapped(ring, moved)).toList();
    return of(placed, new double[0], Integer.MAX_VALUE, Integer.MAX_VALUE);
  }

  /** Whether a ring runs around more than a sliver of its inside twice, or the other way. */
  static boolean crossesItself(double[] ring) {
    Envelope box = Rings.box(ring);
    Outline outline =
        on(
            List.of(ring),
            box.getMinX(),
            box.getMinY(),
            box.getWidth() / 1e8,
            box.getHeight() / PROBES);
    // The areas that it runs around once one way, more often, and once the other way.
    double[] areas = new double[3];
    Wound sum = (line, from, to, turns) -> areas[Math.abs(turns) == 1 ? 1 + turns : 1] += to - from;
    int lines = Math.max(1, Math.min(PROBES, (1 << 22) / ring.length));
    for (int first = 0; first < PROBES && box.getArea() > 0; first += lines) {
      outline.scan(first, first + lines, 1, sum);
    }
    return Math.max(areas[0], areas[2]) < (1 - SLIVER) * Spectra.total(areas);
  }

  /** What any of some polygons holds. */
  public static Outline union(List<Outline> parts, int lines, int samples) {
    List<double[]> rings = parts.stream().flatMap(part -> part.rings.stream()).toList();
    return of(rings, new double[0], lines, samples);
  }

  /**
   * Hands over the pixels of some lines whose centres are inside, in their order. This is the rule
   * of gdal_rasterize.
   */
  public void scan(int first, int end, Span span) {
    Wound plain = (line, from, to, winding) -> span.take(line, from, to);
    scan(Math.max(first, box.line()), Math.min(end, box.line() + box.lines()), 1, plain);
  }

  /** Whether it holds no pixel's centre. The line through its middle mostly shows that it does. */
  boolean holdsNone() {
    boolean[] any = {false};
    int middle = box.line() + box.lines() / 2;
    scan(middle, middle + 1, (line, from, to) -> any[0] = true);
    scan(0, any[0] ? 0 : Integer.MAX_VALUE, (line, from, to) -> any[0] = true);
    return !any[0];
  }

  private void scan(int first, int end, int fine, Wound span) {
    if (first >= end) {
      return;
    }
    long[] crossings = crossings(first, end, fine);
    int winding = 0;
    for (int i = 0; i < crossings.length; i++) {
      winding += 2 * (int) (crossings[i] & 1) - 1;
      if (winding != 0 && crossings[i] >> 1 < crossings[i + 1] >> 1) {
        int line = (int) (crossings[i] >> 32);
        span.take(line, (int) crossings[i] >>> 1, (int) crossings[i + 1] >>> 1, winding);
      }
    }
  }

  /**
   * In their order: the line, the first sample to the right of an edge, and in the last bit the
   * edge's direction.
   */
  private long[] crossings(int first, int end, int fine) {
    LongStream.Builder crossings = LongStream.builder();
    int left = box.sample() * fine;
    int right = left + box.samples() * fine;
    for (double[] ring : rings) {
      for (int at = 2; at < ring.length; at += 2) {
        int upper = ring[at - 1] < ring[at + 1] ? at - 2 : at;
        int lower = 2 * at - 2 - upper;
        double top = ring[upper + 1] * fine;
        double bottom = ring[lower + 1] * fine;
        for (int line = (int) Math.max(first, Math.ceil(top - 0.5));
            line < end && line + 0.5 < bottom;
            line++) {
          double x =
              ring[upper] + (line + 0.5 - top) * (ring[lower] - ring[upper]) / (bottom - top);
          long sample = (long) Math.max(left, Math.min(right, Math.floor(fine * x + 0.5)));
          crossings.add((long) line << 32 | sample << 1 | (upper == at ? 1 : 0));
        }
      }
    }
    return crossings.build().sorted().toArray();
  }

  /**
   * Hands over each pixel that the polygon covers any part of, and wholly each that holds a point.
   */
  public void cover(Share taker) {
    for (int at = 0; at < points.length; at += 2) {
      double line = points[at + 1] - box.line();
      double sample = points[at] - box.sample();
      if (line >= 0 && line < box.lines() && sample >= 0 && sample < box.samples()) {
        taker.take((int) points[at + 1], (int) points[at], 1);
      }
    }
    for (int first = box.line();
        first < box.line() + box.lines() && !rings.isEmpty();
        first += BAND_LINES) {
      cover(first, Math.min(BAND_LINES, box.line() + box.lines() - first), taker);
    }
  }

  private void cover(int first, int lines, Share taker) {
    // By line, how the number of places inside changes from one pixel to the next.
    int[][] steps = new int[lines][box.samples() + 2];
    scan(
        first * FINE,
        (first + lines) * FINE,
        FINE,
        (line, from, to, winding) -> {
          int[] row = steps[line / FINE - first];
          row[from / FINE - box.sample()] += FINE - from % FINE;
          row[from / FINE - box.sample() + 1] += from % FINE;
          row[to / FINE - box.sample()] -= FINE - to % FINE;
          row[to / FINE - box.sample() + 1] -= to % FINE;
        });
    for (int line = 0; line < lines; line++) {
      int inside = 0;
      for (int sample = 0; sample < box.samples(); sample++) {
        inside += steps[line][sample];
        if (inside > 0) {
          taker.take(first + line, box.sample() + sample, (double) inside / (FINE * FINE));
        }
      }
    }
  }
}
