package io.unmix.internal.source;

import io.unmix.internal.scene.Scene;
import io.unmix.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.types.StructType;

/**
 * One query's reading. It leaves out the columns, and the partitions of lines, that are not wanted.
 */
final class ImageScan implements SupportsPushDownRequiredColumns, SupportsPushDownFilters {
  private final List<Scene> scenes;
  private StructType schema;
  private Filter[] bounds = {};

  private record Piece(int scene, int partition) implements InputPartition {}

  private record Readers(List<Scene> scenes, List<PixelColumn> columns)
      implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      Piece piece = (Piece) partition;
      return new PixelRows(scenes.get(piece.scene), piece.partition, columns);
    }
  }

  private record Plan(StructType readSchema, List<Piece> pieces, Readers readers)
      implements Scan, Batch {
    @Override
    public Batch toBatch() {
      return this;
    }

    @Override
    public InputPartition[] planInputPartitions() {
      return pieces.toArray(InputPartition[]::new);
    }

    @Override
    public PartitionReaderFactory createReaderFactory() {
      return readers;
    }

    @Override
    public String description() {
      return "unmix, " + pieces.size() + " partitions";
    }
  }

  ImageScan(List<Scene> scenes, StructType schema) {
    this.scenes = scenes;
    this.schema = schema;
  }

  @Override
  public void pruneColumns(StructType wanted) {
    schema = wanted;
  }

  /** Spark still applies them all, since a partition does not end where a bound does. */
  @Override
  public Filter[] pushFilters(Filter[] filters) {
    bounds =
        Arrays.stream(filters)
            .filter(
                filter ->
                    Arrays.equals(filter.references(), new String[] {Words.of(PixelColumn.LINE)}))
            .toArray(Filter[]::new);
    return filters;
  }

  @Override
  public Filter[] pushedFilters() {
    return bounds.clone();
  }

  /** Whether any line from the first to the last may pass. */
  private static boolean admits(Filter filter, long first, long last) {
    if (filter instanceof EqualTo bound && bound.value() instanceof Integer line) {
      return first <= line && line <= last;
    }
    if (filter instanceof GreaterThan bound && bound.value() instanceof Integer line) {
      return last > line;
    }
    if (filter instanceof GreaterThanOrEqual bound && bound.value() instanceof Integer line) {
      return last >= line;
    }
    if (filter instanceof LessThan bound && bound.value() instanceof Integer line) {
      return first < line;
    }
    return !(filter instanceof LessThanOrEqual bound && bound.value() instanceof Integer line)
        || first <= line;
  }

  @Override
  public Scan build() {
    List<Piece> pieces = new ArrayList<>();
    for (int index = 0; index < scenes.size(); index++) {
      Scene scene = scenes.get(index);
      for (int partition = 0; partition < scene.partitions(); partition++) {
        long first = partition * scene.partitionPixels() / scene.info().samples();
        long last = ((partition + 1) * scene.partitionPixels() - 1) / scene.info().samples();
        if (Arrays.stream(bounds).allMatch(bound -> admits(bound, first, last))) {
          pieces.add(new Piece(index, partition));
        }
      }
    }
    List<PixelColumn> columns =
        Arrays.stream(schema.fieldNames())
            .map(name -> PixelColumn.valueOf(name.toUpperCase(Locale.ROOT)))
            .toList();
    return new Plan(schema, pieces, new Readers(scenes, columns));
  }
}
