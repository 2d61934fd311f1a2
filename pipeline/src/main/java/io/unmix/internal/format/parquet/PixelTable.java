package io.unmix.internal.format.parquet;

import io.unmix.internal.format.array.PixelColumns;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/**
 * Writes an image with one row per pixel: line, sample, the centre's x and y if there is a map
 * grid, and a float for each band, which is null where the pixel is invalid.
 */
public final class PixelTable extends WriteSupport<FloatBuffer> {
  private static final String SYSTEM = "unmix.crs";
  private static final String TRANSFORM = "unmix.geotransform";

  /** The name of its schema, which tells that every column but the positions is a band. */
  static final String SCHEMA = "abundances";

  private static final long ROW_GROUP_BYTES = 32 << 20;

  private final List<Type> columns = new ArrayList<>();
  private final int samples;
  private final float noData;
  private final @Nullable MapGrid grid;
  private @Nullable RecordConsumer out;
  private long pixel;

  /** Lays out the columns. A band's name gets underscores until it is no other column's. */
  public PixelTable(int samples, List<String> bands, float noData, @Nullable MapGrid grid) {
    this.samples = samples;
    this.noData = noData;
    this.grid = grid;
    for (String name :
        grid == null ? List.of("line", "sample") : List.of("line", "sample", "x", "y")) {
      PrimitiveTypeName type =
          columns.size() < 2 ? PrimitiveTypeName.INT32 : PrimitiveTypeName.DOUBLE;
      columns.add(new PrimitiveType(Type.Repetition.REQUIRED, type, name));
    }
    // Spark SQL ignores letter case in the names of columns.
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    for (String band : bands) {
      String name = band;
      while (PixelColumns.bands(List.of(name)).isEmpty() || !taken.add(name)) {
        name += "_";
      }
      columns.add(new PrimitiveType(Type.Repetition.OPTIONAL, PrimitiveTypeName.FLOAT, name));
    }
  }

  /** Writes the table from little-endian float32 values, pixel after pixel. */
  public void write(InputStream values, Location file) throws IOException {
    byte[] bytes = new byte[(columns.size() - (grid == null ? 2 : 4)) * Float.BYTES];
    FloatBuffer floats = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    try (ParquetWriter<FloatBuffer> writer =
        new Builder(new Output(file), this)
            .withConf(file.storage().configuration())
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withDictionaryEncoding(false)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .build()) {
      while (values.readNBytes(bytes, 0, bytes.length) == bytes.length) {
        writer.write(floats.rewind());
      }
    }
  }

  @Override
  @SuppressWarnings("deprecation") // Its successor is missing from Spark 3.5.
  public WriteContext init(Configuration configuration) {
    return new WriteContext(
        new MessageType(SCHEMA, columns),
        grid == null
            ? Map.of()
            : new TreeMap<>(
                Map.of(SYSTEM, grid.system(), TRANSFORM, Arrays.toString(grid.transform()))));
  }

  @Override
  public void prepareForWrite(RecordConsumer consumer) {
    out = consumer;
  }

  @Override
  public void write(FloatBuffer values) {
    RecordConsumer row = Objects.requireNonNull(out);
    int[] place = {(int) (pixel / samples), (int) (pixel % samples)};
    pixel++;
    row.startMessage();
    int first = columns.size() - values.limit();
    for (int i = 0; i < columns.size(); i++) {
      if (i < first || values.get(i - first) != noData) {
        row.startField(columns.get(i).getName(), i);
        if (i < 2) {
          row.addInteger(place[i]);
        } else if (i < first && grid != null) {
          row.addDouble(grid.centre(i - 2, place[0], place[1]));
        } else {
          row.addFloat(values.get(i - first));
        }
        row.endField(columns.get(i).getName(), i);
      }
    }
    row.endMessage();
  }

  private static final class Builder extends ParquetWriter.Builder<FloatBuffer, Builder> {
    private final PixelTable table;

    Builder(OutputFile file, PixelTable table) {
      super(file);
      this.table = table;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor is missing from Spark 3.5.
    protected WriteSupport<FloatBuffer> getWriteSupport(Configuration configuration) {
      return table;
    }
  }

  private record Output(Location file) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) throws IOException {
      return HadoopStreams.wrap(new FSDataOutputStream(file.create(), null));
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) throws IOException {
      return create(blockSizeHint);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }

  /** The grid in the footer of such a table, if it has one. */
  static Optional<MapGrid> gridIn(Map<String, String> footer) {
    double[] transform =
        Arrays.stream(footer.getOrDefault(TRANSFORM, "").replaceAll("[\\[\\] ]", "").split(",", -1))
            .mapToDouble(NumberStyle.POINT::parse)
            .toArray();
    return transform.length == 6 && Arrays.stream(transform).allMatch(Double::isFinite)
        ? Optional.of(MapGrid.of(transform, footer.getOrDefault(SYSTEM, "")))
        : Optional.empty();
  }
}
