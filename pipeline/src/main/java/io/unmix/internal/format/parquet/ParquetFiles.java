package io.unmix.internal.format.parquet;

import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/**
 * A table in one file, or in the parts of a directory, taken in the order of their names.
 *
 * @param groups all row groups, in order
 */
record ParquetFiles(List<Location> parts, List<RowGroup> groups) implements Serializable {
  /** A row group: its part, its index there, and its rows in the whole table. */
  record RowGroup(int part, int index, long first, long rows) implements Serializable {}

  static List<Location> partsOf(Location table) throws IOException {
    return table.isFile()
        ? List.of(table)
        : table.list().stream()
            .filter(name -> name.matches("[^._].*\\.(parquet|parq|pq)"))
            .map(table::child)
            .toList();
  }

  static ParquetFiles of(Location table) throws IOException {
    List<Location> parts = partsOf(table);
    List<RowGroup> groups = new ArrayList<>();
    Set<String> schemas = new HashSet<>();
    long first = 0;
    for (int part = 0; part < parts.size(); part++) {
      try (ParquetFileReader reader = open(parts.get(part))) {
        schemas.add(reader.getFileMetaData().getSchema().toString());
        List<BlockMetaData> blocks = reader.getRowGroups();
        for (int i = 0; i < blocks.size(); i++) {
          if (blocks.get(i).getRowCount() > 0) {
            groups.add(new RowGroup(part, i, first, blocks.get(i).getRowCount()));
            first += blocks.get(i).getRowCount();
          }
        }
      }
    }
    if (groups.isEmpty() || schemas.size() > 1) {
      throw table.refuse(
          groups.isEmpty() ? "the table has no rows" : "its parts have different columns");
    }
    return new ParquetFiles(parts, groups);
  }

  long rows() {
    RowGroup last = groups.get(groups.size() - 1);
    return last.first + last.rows;
  }

  RowGroup groupOf(long row) {
    return groups.stream()
        .filter(group -> row < group.first + group.rows)
        .findFirst()
        .orElseThrow();
  }

  static ParquetFileReader open(Location file) throws IOException {
    InputFile input =
        new InputFile() {
          @Override
          public long getLength() throws IOException {
            return file.length();
          }

          @Override
          public SeekableInputStream newStream() throws IOException {
            return HadoopStreams.wrap(file.open());
          }

          @Override
          public String toString() {
            return file.name();
          }
        };
    return ParquetFileReader.open(
        input, HadoopReadOptions.builder(file.storage().configuration()).build());
  }
}
