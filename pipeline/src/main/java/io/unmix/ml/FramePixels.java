package io.unmix.ml;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.option.Settings;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.screening.RowPixels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;

/** A column of vectors as pixels, numbered in the order of the partitions. */
final class FramePixels {
  private static final int BLOCK_ROWS = 1024;

  private FramePixels() {}

  /** Reads the column once and keeps it, since a DataFrame need not give the same rows twice. */
  static RowPixels of(Passes passes, Dataset<?> dataset, String column, Settings settings) {
    Dataset<Row> vectors = dataset.select("`" + column.replace("`", "``") + "`");
    List<Row> first = vectors.na().drop().takeAsList(1);
    if (first.isEmpty() || first.get(0).<Vector>getAs(0).size() == 0) {
      throw new BadInputException("column '" + column + "' holds no spectrum");
    }
    int bands = first.get(0).<Vector>getAs(0).size();
    JavaRDD<RowPixels.Rows> unnumbered =
        passes.keep(
            vectors
                .toJavaRDD()
                .mapPartitions(rows -> Streams.map(batches(rows), batch -> block(batch, 0, bands))),
            "Pixels",
            Blocks.Place.MEMORY_THEN_DISK);
    List<Long> counts =
        passes
            .blocks(unnumbered)
            .<List<Long>>aggregate(
                blocks ->
                    new ArrayList<>(
                        List.of(Streams.of(blocks).mapToLong(RowPixels.Rows::pixels).sum())),
                Streams::append);
    long[] ends = counts.stream().mapToLong(Long::longValue).toArray();
    Arrays.parallelPrefix(ends, Long::sum);
    JavaRDD<RowPixels.Rows> numbered =
        unnumbered.mapPartitionsWithIndex(
            (index, blocks) -> {
              AtomicLong next = new AtomicLong(index == 0 ? 0 : ends[index - 1]);
              return Streams.map(blocks, block -> block.numbered(next.getAndAdd(block.pixels())));
            },
            false);
    StructField field = Columns.find(dataset.schema(), column).orElseThrow();
    return RowPixels.of(
        new RowPixels.Source(
            passes.blocks(numbered),
            ends[ends.length - 1],
            Columns.bands(field, bands),
            passes.spark().defaultParallelism(),
            "column '" + column + "': "),
        settings,
        Columns.isOfImage(field));
  }

  private static Iterator<List<Row>> batches(Iterator<Row> rows) {
    return Stream.generate(
            () -> {
              List<Row> batch = new ArrayList<>();
              while (batch.size() < BLOCK_ROWS && rows.hasNext()) {
                batch.add(rows.next());
              }
              return batch;
            })
        .takeWhile(batch -> !batch.isEmpty())
        .iterator();
  }

  private static RowPixels.Rows block(List<Row> rows, int field, int bands) {
    double[][] spectra = new double[rows.size()][];
    for (int p = 0; p < spectra.length; p++) {
      spectra[p] =
          rows.get(p).isNullAt(field)
              ? Spectra.filled(bands, Double.NaN)
              : spectrum(rows.get(p).getAs(field), bands);
    }
    return RowPixels.Rows.of(0, spectra);
  }

  static double[] spectrum(Vector vector, int bands) {
    if (vector.size() != bands) {
      throw new BadInputException(
          "a spectrum has " + vector.size() + " bands where " + bands + " are expected");
    }
    return vector.toArray();
  }
}
