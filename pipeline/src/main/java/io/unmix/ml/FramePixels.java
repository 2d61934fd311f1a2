package io.unmix.ml;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.option.Settings;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.recipe.RowTraining;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.screening.RowPixels;
import io.unmix.internal.stage.training.TrainingSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructField;

/** A column of vectors as pixels, numbered in the order of the partitions. */
final class FramePixels {
  private static final int BLOCK_ROWS = 1024;

  private FramePixels() {}

  /** Reads the column once and keeps it, since a DataFrame need not give the same rows twice. */
  static RowPixels of(Passes passes, Dataset<?> dataset, String column, Settings settings) {
    Dataset<Row> vectors = dataset.select(Columns.quoted(column));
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

  /** A seeded draw of the rows that have a spectrum and known fractions, in their order. */
  static RowTraining training(Unmixer stage, Dataset<?> dataset) {
    Columns.requireVectors(stage, stage.trainingCol(), dataset.schema());
    Dataset<Row> known =
        dataset
            .select(
                Columns.quoted(stage.getOrDefault(stage.inputCol())),
                Columns.quoted(stage.getOrDefault(stage.trainingCol())))
            .na()
            .drop();
    Row first =
        known.takeAsList(1).stream()
            .findFirst()
            .orElseThrow(() -> new BadInputException("no row has a spectrum and known fractions"));
    List<Row> rows =
        known
            .withColumn("unmix_place", functions.monotonically_increasing_id())
            .orderBy(functions.rand((Long) stage.getOrDefault(stage.seed())))
            .limit(TrainingSet.mostPlots(first.<Vector>getAs(0).size()))
            .orderBy("unmix_place")
            .collectAsList();
    IntFunction<double[][]> field =
        index ->
            rows.stream().map(row -> row.<Vector>getAs(index).toArray()).toArray(double[][]::new);
    List<String> names =
        Columns.texts(stage, stage.isSet(stage.classes()) ? stage.classes() : stage.names());
    return new RowTraining(
        names.isEmpty()
            ? Endmembers.defaultNames(first.<Vector>getAs(1).size())
            : Classes.of(ClassNames.distinct(names, notice -> {})).names(),
        field.apply(0),
        field.apply(1));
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
