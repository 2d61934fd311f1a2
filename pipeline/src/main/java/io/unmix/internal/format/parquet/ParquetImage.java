package io.unmix.internal.format.parquet;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.array.PixelColumns;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;

/**
 * A table whose spectra are in one list or ML vector column, or in one column per band. It is a
 * list of pixels, unless its line and sample columns show that the rows run line by line.
 */
public final class ParquetImage implements Raster {
  private static final long serialVersionUID = 1;

  private final ImageInfo info;
  private final ParquetFiles files;
  private final List<String> columns;

  private ParquetImage(Location table, ReadOptions options) throws IOException {
    files = ParquetFiles.of(table);
    MessageType schema;
    Optional<MapGrid> grid;
    try (ParquetFileReader reader = ParquetFiles.open(files.parts().get(0))) {
      schema = reader.getFileMetaData().getSchema();
      grid = PixelTable.gridIn(reader.getFileMetaData().getKeyValueMetaData());
    }
    List<String> scalars = names(schema, 0);
    options.requireAxes(table, "pixels,bands");
    columns =
        schema.getName().equals(PixelTable.SCHEMA) && options.variable().isEmpty()
            ? PixelColumns.bands(scalars)
            : new BandColumns(table, names(schema, 1), scalars, options.notices())
                .choose(options.variable());
    refuseUnreadBands(table, schema, scalars);
    int bands = bands(table);
    long samples = samples(table, PixelColumns.position(scalars), options);
    Limits.checkShape(table, files.rows() / samples, samples, bands);
    boolean floats =
        leaves(schema, columns.get(0))
            .allMatch(
                c ->
                    c.getPrimitiveType().getPrimitiveTypeName()
                        == PrimitiveType.PrimitiveTypeName.FLOAT);
    info =
        new ImageInfo(
                "Parquet, "
                    + (columns.size() == 1
                        ? "column " + Text.quote(columns.get(0))
                        : "one column per band"),
                Stream.concat(Stream.of(table), files.parts().stream()).distinct().toList(),
                (int) (files.rows() / samples),
                (int) samples,
                bands,
                floats && columns.size() == 1 ? SampleType.FLOAT32 : SampleType.FLOAT64,
                PixelColumns.wavelengths(columns),
                Calibration.none(bands),
                grid.map(MapGrid::georeference).orElse(Georeference.NONE))
            .withBandNames(columns);
  }

  /** Whether a file is Parquet, or a directory holds the parts of one table. */
  public static boolean claims(Head head) throws IOException {
    return head.directory()
        ? !head.file().child("summary.json").exists()
            && !ParquetFiles.partsOf(head.file()).isEmpty()
        : head.startsWith("PAR1");
  }

  /** Reads the footers, the first spectrum, and the positions if there are any. */
  public static Raster open(Location table, ReadOptions options) throws IOException {
    try {
      return new ParquetImage(table, options);
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw table.refuse("the Parquet table is damaged, truncated or in an unsupported form", e);
    }
  }

  private static Stream<ColumnDescriptor> leaves(MessageType schema, String column) {
    return new MessageType("column", schema.getType(column)).getColumns().stream();
  }

  /** The columns of plain numbers, at a depth of 0 or 1 lists. */
  private static List<String> names(MessageType schema, int depth) {
    Predicate<Type> fits =
        field -> {
          List<ColumnDescriptor> leaves = leaves(schema, field.getName()).toList();
          PrimitiveType type = leaves.get(0).getPrimitiveType();
          return RowCursor.isVector(field)
              ? depth == 1
              : leaves.size() == 1
                  && leaves.get(0).getMaxRepetitionLevel() == depth
                  && type.getPrimitiveTypeName().name().matches("FLOAT|DOUBLE|INT32|INT64")
                  && (type.getLogicalTypeAnnotation() == null
                      || type.getLogicalTypeAnnotation()
                          instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation);
        };
    return schema.getFields().stream().filter(fits).map(Type::getName).toList();
  }

  /** A column that is named as the bands are, but holds text or decimals, must not just vanish. */
  private void refuseUnreadBands(Location table, MessageType schema, List<String> scalars) {
    Set<String> forms =
        columns.stream()
            .filter(name -> name.matches(".*\\d.*"))
            .map(BandColumns::prefix)
            .collect(Collectors.toSet());
    for (Type field : schema.getFields()) {
      String name = field.getName();
      if (columns.size() > 1
          && field.isPrimitive()
          && !scalars.contains(name)
          && name.matches(".*\\d.*")
          && forms.contains(BandColumns.prefix(name))) {
        throw table.refuse(
            "the column "
                + Text.quote(name)
                + " is named as a band, but holds neither integers nor floating-point numbers. Cast it to double, or drop it");
      }
    }
  }

  private int bands(Location table) throws IOException {
    try (RowCursor cursor = new RowCursor(files, columns)) {
      for (long row = 0; row < files.rows(); row++) {
        double[] values = cursor.read(row);
        if (!isNull(values)) {
          return values.length;
        }
      }
    }
    throw table.refuse("every spectrum is null");
  }

  private static boolean isNull(double[] values) {
    return values.length == 1 && Double.isNaN(values[0]);
  }

  private long samples(Location table, List<String> position, ReadOptions options)
      throws IOException {
    if (position.isEmpty()) {
      return 1;
    }
    try (RowCursor cursor = new RowCursor(files, position)) {
      double[] first = cursor.read(0);
      long samples = 0;
      boolean ordered = true;
      for (long row = 1; row < files.rows() && ordered; row++) {
        double[] place = cursor.read(row);
        samples = samples == 0 && place[0] != first[0] ? row : samples;
        long line = samples == 0 ? 0 : row / samples;
        ordered =
            place[0] == first[0] + (double) line
                && place[1] == first[1] + (double) (row - line * samples);
      }
      if (ordered && (samples == 0 || files.rows() % samples == 0)) {
        return samples == 0 ? files.rows() : samples;
      }
    }
    options.note(
        "no-grid",
        "The rows of "
            + table.name()
            + " do not fill a rectangle in the order of "
            + String.join(" and ", position)
            + ", so they are read as a list of pixels.");
    return 1;
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public int chunkLines() {
    return (int) Math.max(1, Math.min(info.lines(), files.groups().get(0).rows() / info.samples()));
  }

  @Override
  public Reader open() {
    RowCursor cursor = new RowCursor(files, columns);
    return new Reader() {
      @Override
      public Cube read(Region region) throws IOException {
        int size = info.type().bytes();
        ByteBuffer bytes =
            ByteBuffer.allocate(region.pixels() * info.bands() * size)
                .order(ByteOrder.nativeOrder());
        long first = (long) region.line() * info.samples() + region.sample();
        for (int p = 0; p < region.pixels(); p++) {
          long row = first + (long) (p / region.samples()) * info.samples() + p % region.samples();
          double[] values = spectrum(cursor, row);
          for (int band = 0; band < info.bands(); band++) {
            info.type().put(bytes, values[values.length == 1 ? 0 : band]);
          }
        }
        int pixelBytes = info.bands() * size;
        return new Cube(
            bytes.rewind(), info.type(), region.samples() * pixelBytes, pixelBytes, size);
      }

      @Override
      public void close() throws IOException {
        cursor.close();
      }
    };
  }

  private double[] spectrum(RowCursor cursor, long row) throws IOException {
    double[] values;
    try {
      values = cursor.read(row);
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw info.file().refuse("the Parquet table is damaged at row " + (row + 1), e);
    }
    if (values.length != info.bands() && !isNull(values)) {
      throw info.file()
          .refuse(
              "row "
                  + (row + 1)
                  + " has "
                  + values.length
                  + " values, but the first has "
                  + info.bands());
    }
    return values;
  }
}
