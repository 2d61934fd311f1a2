package io.unmix.internal.source;

import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.scene.BlockReader;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.util.List;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.types.UserDefinedType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** The rows of one partition of a scene. The file is opened only if a column needs it. */
final class PixelRows implements PartitionReader<InternalRow> {
  private static final UserDefinedType<Vector> VECTORS = vectors();

  private final Scene scene;
  private final int partition;
  private final List<PixelColumn> columns;
  private final boolean needsPixels;
  private final @Nullable MapGrid grid;
  private final UTF8String image;
  private final long end;
  private @Nullable BlockReader reader;
  private @Nullable PixelBlock block;
  private long pixel;

  PixelRows(Scene scene, int partition, List<PixelColumn> columns) {
    this.scene = scene;
    this.partition = partition;
    this.columns = columns;
    needsPixels = columns.stream().anyMatch(PixelColumn::needsPixels);
    grid = MapGrid.of(scene.info().georeference()).orElse(null);
    image = UTF8String.fromString(scene.info().file().toString());
    pixel = partition * scene.partitionPixels() - 1;
    end = Math.min(scene.info().pixels(), (partition + 1) * scene.partitionPixels());
  }

  @SuppressWarnings("unchecked") // That is the class of Spark's type for vectors.
  private static UserDefinedType<Vector> vectors() {
    return (UserDefinedType<Vector>) SQLDataTypes.VectorType();
  }

  @Override
  public boolean next() throws IOException {
    if (++pixel >= end) {
      return false;
    }
    if (needsPixels && (block == null || pixel == block.firstPixel() + block.pixels())) {
      reader = reader == null ? scene.read(partition) : reader;
      block = reader.next();
    }
    return true;
  }

  @Override
  public InternalRow get() {
    int line = (int) (pixel / scene.info().samples());
    int sample = (int) (pixel % scene.info().samples());
    double[] spectrum = spectrum();
    @Nullable Object[] cells = new Object[columns.size()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] =
          switch (columns.get(i)) {
            case LINE -> line;
            case SAMPLE -> sample;
            case X -> grid == null ? null : grid.centre(0, line, sample);
            case Y -> grid == null ? null : grid.centre(1, line, sample);
            case SPECTRUM -> spectrum == null ? null : UnsafeArrayData.fromPrimitiveArray(spectrum);
            case FEATURES -> spectrum == null ? null : VECTORS.serialize(Vectors.dense(spectrum));
            case IMAGE -> image;
          };
    }
    return new GenericInternalRow(cells);
  }

  private double @Nullable [] spectrum() {
    if (block == null) {
      return null;
    }
    int inBlock = (int) (pixel - block.firstPixel());
    return block.valid()[inBlock] ? block.spectrum(inBlock) : null;
  }

  @Override
  public void close() throws IOException {
    if (reader != null) {
      reader.close();
    }
  }
}
