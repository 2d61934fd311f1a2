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
import java.util.Iterator;
import java.util.List;
import java.util.Map;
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
  private static final String HALVED = "-halved";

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

  /** The work of one task. */
  private record Work(int file, CogFile of, Parts source, int level, int row)
      implements Serializable {}

  /** Writes maps of one grid, with a job for each level and one to join them. */
  static void write(Passes passes, Map<Location, CogFile> targets) throws IOException {
    List<CogFile> files = List.copyOf(targets.values());
    List<List<List<Row>>> rows =
        files.stream().<List<List<Row>>>map(file -> new ArrayList<>()).toList();
    for (int level = 0; !files.isEmpty() && level < files.get(0).layout.levels(); level++) {
      List<Work> works = new ArrayList<>();
      for (int i = 0; i < files.size(); i++) {
        CogFile file = files.get(i);
        Parts source = level == 0 ? file.parts : file.halves(rows.get(i).get(level - 1));
        for (int row = 0; row * file.layout.side() < file.layout.lines(level); row++) {
          works.add(new Work(i, file, source, level, row));
        }
        rows.get(i).add(new ArrayList<>());
      }
      Iterator<Row> done =
          passes.each(works, work -> work.of.row(work.source, work.level, work.row)).iterator();
      works.forEach(work -> rows.get(work.file).get(work.level).add(done.next()));
    }
    for (CogFile file : files) {
      file.dropParts();
    }
    List<Join> joins =
        IntStream.range(0, files.size()).mapToObj(i -> files.get(i).joining(rows.get(i))).toList();
    Iterator<Location> joined = passes.each(joins, Join::run).iterator();
    for (Location target : targets.keySet()) {
      joined.next().moveTo(target);
    }
  }

  /** On one machine, this frees the disk and the page cache for the joined file. */
  private void dropParts() throws IOException {
    String shared = parts.writer().shared();
    if (shared != null && content != Content.LARGEST) {
      parts.writer().file(shared, parts.image()).delete();
    }
  }

  private Join joining(List<List<Row>> levels) {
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
    return new Join(
        parts.writer(),
        name,
        header,
        levels.stream().flatMap(List::stream).map(row -> row.halved.name()).toList());
  }

  private Parts halves(List<Row> rows) {
    return new Parts(
        parts.writer(),
        name + HALVED,
        layout.bands().size(),
        rows.stream().map(Row::halved).toList());
  }

  private Row row(Parts source, int level, int row) throws IOException {
    int side = layout.side();
    int bands = layout.bands().size();
    int width = layout.samples(level);
    int lines = Math.min(side, layout.lines(level) - row * side);
    long first = (long) row * side * width;
    FloatBuffer stored =
        level == 0 ? source.onMap(image, first, lines * width) : source.read(first, lines * width);
    boolean largest = level == 0 && content == Content.LARGEST;
    float noData = (float) layout.noData();
    float[] empty = new float[side * side * bands];
    Arrays.fill(empty, noData);
    byte[] packedEmpty = null;
    float[] cut = new float[side * side * source.bands()];
    float[] halved = new float[(lines + 1) / 2 * ((width + 1) / 2) * bands];
    Arrays.fill(halved, noData);
    BandStatistics statistics = new BandStatistics(bands);
    long[] lengths = new long[(width - 1) / side + 1];
    String attempt = "tiles-" + TaskContext.get().taskAttemptId();
    try (OutputStream out = parts.writer().file(attempt, name).create()) {
      for (int column = 0; column < lengths.length; column++) {
        cut(stored, lines, width, column * side, cut);
        float[] tile = largest ? largest(cut) : cut;
        byte[] packed;
        if (Arrays.equals(tile, empty)) {
          packedEmpty = packedEmpty == null ? layout.compress(empty) : packedEmpty;
          packed = packedEmpty;
        } else {
          packed = layout.compress(tile);
          halve(tile, lines, width, column * side, halved);
          if (level == 0) {
            statistics.add(tile, noData);
          }
        }
        out.write(packed);
        lengths[column] = packed.length;
      }
    }
    try (OutputStream out = parts.writer().file(attempt, name + HALVED).create()) {
      out.write(PartWriter.bytes(halved));
    }
    return new Row(new Parts.Part(attempt, halved.length / bands), lengths, statistics);
  }

  /** Copies the tile that starts at some sample of a row of tiles, with no-data past the edges. */
  private void cut(FloatBuffer row, int lines, int width, int sample, float[] tile) {
    int side = layout.side();
    int bands = tile.length / side / side;
    int count = Math.min(side, width - sample);
    if (lines < side || count < side) {
      Arrays.fill(tile, (float) layout.noData());
    }
    for (int line = 0; line < lines; line++) {
      row.get((line * width + sample) * bands, tile, line * side * bands, count * bands);
    }
  }

  private float[] largest(float[] tile) {
    int bands = parts.bands();
    float[] numbers = new float[tile.length / bands];
    for (int p = 0; p < numbers.length; p++) {
      // Positive values are ordered as their bits are, and the largest integer takes no branch.
      long most = Integer.MAX_VALUE;
      for (int band = 1; band <= bands; band++) {
        long bits = Float.floatToRawIntBits(tile[p * bands + band - 1]);
        long lead = ((bits << 32) | (Integer.MAX_VALUE - band)) - most;
        most += bits < 0 ? 0 : lead & ~(lead >> 63);
      }
      numbers[p] = (float) (Integer.MAX_VALUE - (int) most);
    }
    return numbers;
  }

  /** Writes each square of four pixels of a tile as one, from those of them that are valid. */
  private void halve(float[] tile, int lines, int width, int sample, float[] halved) {
    int bands = layout.bands().size();
    int below = layout.side() * bands;
    float noData = (float) layout.noData();
    int values = (Math.min(layout.side(), width - sample) + 1) / 2 * bands;
    for (int line = 0; line < lines; line += 2) {
      int to = (line / 2 * ((width + 1) / 2) + sample / 2) * bands;
      for (int pixel = 0; pixel < values; pixel += bands) {
        for (int band = 0; band < bands; band++) {
          int at = line * below + 2 * pixel + band;
          halved[to + pixel + band] =
              overview(
                  tile[at], tile[at + bands], tile[at + below], tile[at + below + bands], noData);
        }
      }
    }
  }

  private float overview(float a, float b, float c, float d, float noData) {
    if (content != Content.AMOUNTS) {
      return a != noData ? a : b != noData ? b : c != noData ? c : d;
    }
    if (a != noData && b != noData && c != noData && d != noData) {
      return (a + b + c + d) / 4;
    }
    float sum = 0;
    int count = 0;
    for (float value : new float[] {a, b, c, d}) {
      sum += value != noData ? value : 0;
      count += value != noData ? 1 : 0;
    }
    return count == 0 ? noData : sum / (float) count;
  }

  /** A file's header, and the attempts that hold its rows of tiles. */
  private record Join(PartWriter writer, String name, byte[] header, List<String> rows)
      implements Serializable {
    Location run() throws IOException {
      Location joined = writer.file("joined-" + TaskContext.get().taskAttemptId(), name);
      byte[] buffer = new byte[1 << 18];
      try (OutputStream out = joined.create()) {
        out.write(header);
        for (String row : rows) {
          try (InputStream in = writer.file(row, name).open()) {
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
              out.write(buffer, 0, count);
            }
          }
        }
      }
      return joined;
    }
  }
}
