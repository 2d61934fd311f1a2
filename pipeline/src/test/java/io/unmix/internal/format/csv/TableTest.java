package io.unmix.internal.format.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unmix.internal.format.TestFiles;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A table is found in a file, however that is saved. */
class TableTest {
  @TempDir Path directory;

  private Location file(String text, String charset) throws IOException {
    return TestFiles.at(Files.write(directory.resolve("x.csv"), text.getBytes(charset)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y\n1450.5,2\n1550,3.5",
        "x,y\r1450.5,2\r1550,3.5\r",
        "\uFEFFx,y\r\r\n1450.5,2\r\n1550,3.5\n\u001A",
        "sep=;\nx;y\n1.450,5;2\n1.550;3,5",
        "\"x\",\"y\"\n\"1,450.5\",\"2\"\n\"1,550\",\"3.5\"",
        "Title,,,\n,,,\n,x,,y\n,1450.5,,2\n\n,1550,,3.5\nMeasured in May,,,",
        "# one more comment\n  x   y\n 1450,5   2\n 1550   3,5"
      })
  void isFoundAmongTitlesAndNotes(String text) throws IOException {
    Table table = Table.read(file(text, "UTF-8"), "");
    assertThat(table.columns().mapToObj(table::titles)).containsExactly(List.of("x"), List.of("y"));
    assertThat(table.numbers(table.body(), 0)).containsExactly(1450.5, 1550);
    assertThat(table.numbers(table.body(), 1)).containsExactly(2, 3.5);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, Grün",
    "UTF-16, Grün",
    "X-UTF-32LE-BOM, Grün",
    "windows-1252, Straße (µm)",
    "windows-1251, влажная почва и сухая трава"
  })
  void keepsNamesInEachCharacterSet(String charset, String name) throws IOException {
    assertThat(Table.read(file("x," + name + "\n1,2\n3,4\n", charset), "").titles(1))
        .containsExactly(name);
  }

  @Test
  void refusesACommaThatCouldBeEitherMark() {
    assertThatThrownBy(() -> Table.read(file("x;y\n1,450;2\n1,550;3", "UTF-8"), ""))
        .hasMessageContaining("decimals or thousands");
  }

  @Test
  void pointsInMarkdownFencesGainNoRow() throws IOException {
    Location fenced = file("```csv\nname,lon,lat\na,15,52\n```\n", "UTF-8");
    assertThat(Records.read(fenced, header -> header.contains("lon"), 9).orElseThrow().rows())
        .containsExactly(List.of("a", "15", "52"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "450,5 550,5 650,5",
        "wavelengths: 450.5, 550.5, 650.5",
        "[450.5, 550.5,\n 650.5]",
        "wavelength\n450,5\n550,5\n650,5",
        "band,min,centre\nB1,440,450.5 nm\nB2,540,550.5 nm\nB3,640,650.5 nm"
      })
  void listsWavelengths(String text) throws IOException {
    assertThat(WavelengthTable.read(file(text, "UTF-8"), 3).centres())
        .containsExactly(450.5, 550.5, 650.5);
  }
}
