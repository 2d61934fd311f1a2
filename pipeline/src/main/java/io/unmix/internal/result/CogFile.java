package io.unmix.internal.result;

import io.unmix.internal.format.tiff.CogLayout;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;

/**
 * Makes a Cloud-Optimized GeoTIFF of a map's parts. For each level, a task compresses a row of
 * tiles and leaves it at half the size as a part of the next. One task then joins the rows.
 *
 * @param image whose lookup table, if it has one, the parts have yet to go through
 */
record CogFile(ImageInfo image, String name, Content content, CogLayout layout, Parts parts)
    implements Serializable {
  /** What a map's values are. */
  enum Content {
    /** An overview holds their means. */
    AMOUNTS,
    /** An overview holds one of them. */
    LABELS,
    /** The number of the parts' largest band, counted from 1; 0 where none is positive. */
    LARGEST
  }

  /** A row of tiles, under the name of the attempt that made it. */
  private record Row(Parts.Part halved, long[] lengths, BandStatistics statistics)
      implements Serializable {}

  void write(Passes passes, Location target) throws IOException {
    List<List<Row>> levels = new ArrayList<>();
    for (int next = 0; next < layout.levels(); next++) {
      int level = next;
      Parts source =
          level == 0
              ? parts
              : new Parts(
                  parts.writer(),
                  halves(),
                  layout.bands().size(),
                  levels.get(level - 1).stream().map(Row::halved).toList());
      levels.add(
          passes.collect(
              passes
                  .tasks(IntStream.rangeClosed(0, (layout.lines(level) - 1) / layout.side()))
                  .map(row -> row(source, level, row))));
    }
    byte[] header =
        layout.header(
            levels.stream()
                .map(
                    rows ->
                        rows.stream().flatMapToLong(row -> Arrays.stream(row.lengths)).toArray())
                .toList(),
            levels.get(0).stream()
                .map(Row::statistics)
                .reduce(BandStatistics::merge)
                .orElseThrow()
                .items((long) layout.lines() * layout.samples()),
            MapGrid.tiffFields(Orthorectified.grid(image).georeference()));
    Collections.reverse(levels);
    List<String> rows =
        levels.stream().flatMap(List::stream).map(row -> row.halved.name()).toList();
    parts
        .writer()
        .file(
            passes.collect(passes.tasks(IntStream.of(0)).map(task -> join(header, rows))).get(0),
            name)
        .moveTo(target);
  }

  private String halves() {
    return name + "-halved";
  }

  private Row row(Parts source, int level, int row) throws IOException {
    int width = layout.samples(level);
    int line = row * layout.side();
    int count = Math.min(layout.side(), layout.lines(level) - line) * width;
    FloatBuffer stored =
        level == 0
            ? source.onMap(image, (long) line * width, count)
            : source.read((long) line * width, count);
    float[] values =
        level == 0 && content == Content.LARGEST ? largest(stored) : new float[stored.limit()];
    if (level > 0 || content != Content.LARGEST) {
      stored.get(values);
    }
    String attempt = "tiles-" + TaskContext.get().taskAttemptId();
    long[] lengths = new long[(width - 1) / layout.side() + 1];
    try (OutputStream out = parts.writer().file(attempt, name).create()) {
      for (int column = 0; column < lengths.length; column++) {
        byte[] tile = layout.tile(values, width, column * layout.side());
        out.write(tile);
        lengths[column] = tile.length;
      }
    }
    float[] halved = halved(values, width);
    try (OutputStream out = parts.writer().file(attempt, halves()).create()) {
      out.write(PartWriter.bytes(halved));
    }
    int bands = layout.bands().size();
    return new Row(
        new Parts.Part(attempt, halved.length / bands),
        lengths,
        new BandStatistics(level == 0 ? values : new float[0], bands, (float) layout.noData()));
  }

  private float[] largest(FloatBuffer stored) {
    float[] numbers = new float[stored.limit() / parts.bands()];
    for (int p = 0; p < numbers.length; p++) {
      float most = 0;
      for (int band = 1; band <= parts.bands(); band++) {
        float value = stored.get();
        if (value > most) {
          most = value;
          numbers[p] = band;
        }
      }
    }
    return numbers;
  }

  /** Each square of four as one pixel, from those of them that are valid. */
  private float[] halved(float[] values, int width) {
    int bands = layout.bands().size();
    int lines = values.length / bands / width;
    int halfWidth = (width + 1) / 2;
    float noData = (float) layout.noData();
    byte[] counts = new byte[(lines + 1) / 2 * halfWidth];
    float[] halved = new float[counts.length * bands];
    for (int line = 0; line < lines; line++) {
      for (int sample = 0; sample < width; sample++) {
        int from = (line * width + sample) * bands;
        int to = line / 2 * halfWidth + sample / 2;
        if (values[from] != noData && (content == Content.AMOUNTS || counts[to] == 0)) {
          counts[to]++;
          for (int band = 0; band < bands; band++) {
            halved[to * bands + band] += values[from + band];
          }
        }
      }
    }
    for (int to = 0; to < counts.length; to++) {
      for (int at = to * bands; at < (to + 1) * bands; at++) {
        halved[at] = counts[to] == 0 ? noData : halved[at] / counts[to];
      }
    }
    return halved;
  }

  private String join(byte[] header, List<String> rows) throws IOException {
    String attempt = "joined-" + TaskContext.get().taskAttemptId();
    try (OutputStream out = parts.writer().file(attempt, name).create()) {
      out.write(header);
      for (String row : rows) {
        try (InputStream in = parts.writer().file(row, name).open()) {
          in.transferTo(out);
        }
      }
    }
    return attempt;
  }
}
