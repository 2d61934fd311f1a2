package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.csv.EndmemberCsv;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvTest {
  static final String COLUMNS =
      "wavelength (nm),Wavellite,Végétation\n450.5,0.12,0.03\n550,0.25,0.11\n650,0.31,0.05\n850,0.4,0.5\n";
  static final String ROWS =
      "Class,450.5,550,650,850\nWavellite,0.12,0.25,0.31,0.4\nVégétation,0.03,0.11,0.05,0.5\n";
  @TempDir Path directory;

  private Library read(String text, String charset) throws IOException {
    return Formats.readLibrary(
        TestFiles.at(Files.write(directory.resolve("x.csv"), text.getBytes(charset))));
  }

  static Stream<Arguments> spellings() {
    Stream<Arguments> both =
        Stream.of(COLUMNS, ROWS)
            .flatMap(
                text ->
                    Stream.of(
                        Arguments.of(text, "windows-1252"),
                        Arguments.of("\uFEFF" + text.replace("\n", "\r\n"), "UTF-8"),
                        Arguments.of(text.replace(',', '\t'), "UTF-16"),
                        Arguments.of(text.replace(',', ';').replace('.', ','), "UTF-8"),
                        Arguments.of(
                            "Field spectra,,\n,,\n"
                                + text.replace("\n", "\n\n")
                                + "Measured in May\n",
                            "UTF-8"),
                        Arguments.of(text.replace("450.5", "４５０．５"), "UTF-8"),
                        Arguments.of(text.replace("450.5", "4.505e+02"), "UTF-8")));
    return Stream.concat(
        both, Stream.of(Arguments.of(COLUMNS.replaceAll("(?m)^([^,]*),(.*)$", "$2,$1"), "UTF-8")));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everySpellingGivesTheSameLibrary(String text, String charset) throws IOException {
    Library library = read(text, charset);
    assertThat(library.names()).containsExactly("Wavellite", "Végétation");
    assertThat(library.wavelengths().centres()).containsExactly(450.5, 550, 650, 850);
    assertThat(library.spectra())
        .isDeepEqualTo(new double[][] {{0.12, 0.25, 0.31, 0.4}, {0.03, 0.11, 0.05, 0.5}});
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "#DIV/0!", "NaN"})
  void aFlawedWavelengthIsRefused(String cell) {
    for (String text : List.of(COLUMNS, ROWS)) {
      assertThatThrownBy(() -> read(text.replace("450.5", cell), "UTF-8"))
          .isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void namesStayTextAndReadBack() throws IOException {
    List<String> names = List.of("=1+1", "a, \"b\"", "@x", "=1+1");
    double[][] spectra = {{0.1, 1e-9}, {2, 3}, {4, 5}, {6, 7}};
    String text =
        EndmemberCsv.endmembers(Endmembers.of(names, spectra), Wavelengths.NONE, new int[] {0, 1});
    assertThat(text).startsWith("band,'=1+1,\"a, \"\"b\"\"\",'@x,'=1+1_2\n");
    assertThat(read(text, "UTF-8").names()).containsExactly("=1+1", "a, \"b\"", "@x", "=1+1_2");
    assertThat(read(text, "UTF-8").spectra()).isDeepEqualTo(spectra);
  }

  @Test
  void lineAndSampleColumnsPlacePixels() throws IOException {
    Scene scene =
        TestFiles.scene(
            Files.writeString(
                directory.resolve("x.csv"),
                "line,sample,height,450,550,650\n1,1,90,1,2,3\n0,0,80,4,5,6\n"));
    assertThat(TestFiles.pixels(scene))
        .isDeepEqualTo(new double[][] {{4, 5, 6}, {}, {}, {1, 2, 3}});
  }

  @Test
  void twoColumnsOfWholeNumbersAreNoDecimals() throws IOException {
    for (String header : List.of("band,counts\n", "")) {
      assertThat(read(header + "1,12\n2,30\n3,7\n4,9\n", "UTF-8").spectra())
          .isDeepEqualTo(new double[][] {{12, 30, 7, 9}});
    }
    assertThat(read("soil\n0,12\n0,3\n0,07\n", "UTF-8").spectra())
        .isDeepEqualTo(new double[][] {{0.12, 0.3, 0.07}});
  }
}
