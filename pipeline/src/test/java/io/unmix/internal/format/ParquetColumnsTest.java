package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unmix.error.BadInputException;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only bands are taken for bands. Each column holds its own position in the table. */
class ParquetColumnsTest {
  @TempDir Path directory;
  private final List<String> notices = new ArrayList<>();

  /** A name that ends in [] is a list of three numbers, and one that ends in $ is text. */
  private static MessageType schema(String columns) {
    return MessageTypeParser.parseMessageType(
        Arrays.stream(columns.split(" "))
            .map(
                name ->
                    (name.endsWith("[]")
                            ? "repeated double "
                            : name.endsWith("$") ? "optional binary " : "required double ")
                        + name.replaceAll("[\\[\\]$]", "")
                        + ";")
            .collect(Collectors.joining("", "message table {", "}")));
  }

  private Scene open(String columns, String variable) throws IOException {
    Path file = directory.resolve("table.parquet");
    MessageType schema = schema(columns);
    Group row = new SimpleGroup(schema);
    String[] names = columns.split(" ");
    for (int column = 0; column < names.length; column++) {
      int count = names[column].endsWith("[]") ? 3 : names[column].endsWith("$") ? 0 : 1;
      for (int i = 0; i < count; i++) {
        row.add(column, column + 1.0);
      }
    }
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(file)).withType(schema).build()) {
      writer.write(row);
    }
    return Scene.of(
        Formats.openImage(
            TestFiles.at(file),
            new ReadOptions(variable, "", 0, notice -> notices.add(notice.text()))));
  }

  @ParameterizedTest
  @CsvSource({
    "450 550 650 elevation, '', 1 2 3, elevation",
    "bbox[] 450 550 650, '', 2 3 4, bbox",
    "B2 B8 B8A ph clay sand cec k2o, '', 1 2 3, k2o",
    "refl_450 unc_450 refl_550 unc_550, '', 1 3, unc_450",
    "blue red swir1 swir2 slope plot_id, '', 1 2 3 4, slope",
    "450 550.5 650 2019_yield, '', 1 2 3, 2019_yield",
    "B2_blue B4_red B5_nir B6_swir1 B7_swir2 ph, '', 1 2 3 4 5, ph",
    "blue red ph, '', 1 2 3, ph",
    "pc1 pc2 spectrum[] bbox[], '', 3 3 3, pc1",
    "b1 b2 r1 r2, r*, 3 4, ''",
    "blue red ph, 'red,blue', 2 1, ''"
  })
  void choosesTheBandsAndSaysSo(String columns, String variable, String expected, String named)
      throws IOException {
    assertThat(TestFiles.pixels(open(columns, variable))[0])
        .containsExactly(
            Arrays.stream(expected.split(" ")).mapToDouble(Double::parseDouble).toArray());
    assertThat(notices).hasSize(named.isEmpty() ? 0 : 1).allMatch(notice -> notice.contains(named));
  }

  @ParameterizedTest
  @CsvSource({
    "b1 b2 r1 r2, '', --variable",
    "450 450_sd 550 550_sd, '', --variable",
    "450 550 extra[], '', --variable",
    "450 550 650$, '', '650'",
    "450 550, 650, no numeric column"
  })
  void refusesWhatIsUnclear(String columns, String variable, String message) {
    assertThatThrownBy(() -> open(columns, variable))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({"BROTLI, Brotli", "LZO, LZO"})
  @SuppressWarnings("deprecation") // The shortest way to write a page in a codec that is missing.
  void refusesAMissingCodecByName(CompressionCodecName codec, String name) throws IOException {
    Path file = directory.resolve("table.parquet");
    MessageType schema = schema("450");
    ParquetFileWriter writer =
        new ParquetFileWriter(
            new LocalOutputFile(file), schema, ParquetFileWriter.Mode.CREATE, 1 << 20, 0);
    writer.start();
    writer.startBlock(1);
    writer.startColumn(schema.getColumns().get(0), 1, codec);
    writer.writeDataPage(
        1,
        8,
        BytesInput.from(new byte[8]),
        Statistics.createStats(schema.getType(0)),
        Encoding.RLE,
        Encoding.RLE,
        Encoding.PLAIN);
    writer.endColumn();
    writer.endBlock();
    writer.end(Map.of());
    assertThatThrownBy(() -> TestFiles.scene(file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(name + " compression is not supported");
  }
}
