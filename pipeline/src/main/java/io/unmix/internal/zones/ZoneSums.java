package io.unmix.internal.zones;

import io.unmix.internal.georef.GroundArea;
import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sums a map's abundances by zone. One task adds its pixels in their order, and the tasks' sums are
 * merged in theirs.
 */
public final class ZoneSums {
  private static final int BAND_LINES = 128;

  private final Zones zones;
  private final int rank;
  private final Map<Integer, double[]> sums = new HashMap<>();

  /** For each line of a band of them: triples of a zone, a first sample and an end. */
  private int[][] spans = new int[0][];

  private int firstLine;

  /**
   * The sums so far.
   *
   * @param byZone by the place of its name: its valid pixels, their weight, and each material's
   *     weighted sum. A pixel's weight is its area, or 1 if the areas are alike or unknown
   */
  public record Sums(Map<Integer, double[]> byZone) implements Serializable {
    /** Adds later pixels; returns this. */
    public Sums merge(Sums later) {
      later.byZone.forEach(
          (zone, more) ->
              Spectra.addScaled(
                  byZone.computeIfAbsent(zone, key -> new double[more.length]), 1, more));
      return this;
    }
  }

  /** Starts without pixels. */
  public ZoneSums(Zones zones, int rank) {
    this.zones = zones;
    this.rank = rank;
  }

  /** Adds consecutive pixels, of which the invalid ones hold a no-data value. */
  public void add(long firstPixel, float[] values, float noData) {
    int count = values.length / rank;
    for (int done = 0; done < count; ) {
      int line = (int) ((firstPixel + done) / zones.samples());
      int from = (int) ((firstPixel + done) % zones.samples());
      int to = (int) Math.min(zones.samples(), (long) from + count - done);
      Run run = new Run(values, done - from, line, noData);
      add(0, run, from, to);
      int[] own = zones.outlines().isEmpty() ? new int[0] : spansOf(line);
      for (int at = 0; at < own.length; at += 3) {
        if (own[at + 1] < to && own[at + 2] > from) {
          add(own[at], run, Math.max(from, own[at + 1]), Math.min(to, own[at + 2]));
        }
      }
      done += to - from;
    }
  }

  /** A part of a line, whose first sample would be so many pixels into the values. */
  private record Run(float[] values, int offset, int line, float noData) {}

  private void add(int zone, Run run, int from, int to) {
    double[] own = sums.computeIfAbsent(zone, key -> new double[2 + rank]);
    GroundArea ground = zones.ground();
    float[] values = run.values;
    for (int sample = from, at = (run.offset + from) * rank; sample < to; sample++, at += rank) {
      if (values[at] == run.noData) {
        continue;
      }
      double weight = ground == null || ground.isUniform() ? 1 : ground.at(run.line, sample);
      own[0]++;
      own[1] += weight;
      for (int j = 0; j < rank; j++) {
        own[2 + j] += weight * values[at + j];
      }
    }
  }

  private int[] spansOf(int line) {
    if (line < firstLine || line >= firstLine + spans.length) {
      firstLine = line;
      List<IntStream.Builder> lines =
          Stream.generate(IntStream::builder).limit(BAND_LINES).toList();
      for (int zone = 1; zone <= zones.outlines().size(); zone++) {
        int number = zone;
        Outline.Span add = (at, from, to) -> lines.get(at - line).add(number).add(from).add(to);
        zones.outlines().get(zone - 1).scan(line, line + BAND_LINES, add);
      }
      spans = lines.stream().map(builder -> builder.build().toArray()).toArray(int[][]::new);
    }
    return spans[line - firstLine];
  }

  /** What has been added. */
  public Sums sums() {
    return new Sums(sums);
  }
}
