package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.unmix.error.BadInputException;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.library.Alignment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever happens to a text file, the outcome is a result or a refusal. */
@Tag("slow")
class MutationTest {
  private static final String[] PIECES = {
    "",
    "\n",
    ",",
    ";",
    "\t",
    "\"",
    "{",
    "}",
    "=",
    "-",
    "0",
    "1e999",
    "99999999999",
    "NaN",
    "\0",
    "é",
    " ",
    ".",
    "#",
    "\r",
    "line",
    "band"
  };
  private static final String HEADER =
      "ENVI\nsamples = 2\nlines = 1\nbands = 4\nheader offset = 0\ndata type = 1\ninterleave = bil\nbyte order = 0\nbbl = {1,1,0,1}\nwavelength = {460,550,600,800}\nfwhm = {9,9,9,9}\ndata ignore value = 3\nreflectance scale factor = 10\nmap info = {UTM, 1, 1, 5000, 4000, 30, 30, 11, North, WGS-84, rotation=5}\n";
  @TempDir Path directory;

  private static String mutate(String text, SplittableRandom random) {
    StringBuilder mutant = new StringBuilder(text);
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int at = random.nextInt(mutant.length() + 1);
      int length =
          random.nextInt(12) == 0 ? mutant.length() : random.nextInt(random.nextBoolean() ? 2 : 12);
      mutant.replace(at, at + length, PIECES[random.nextInt(PIECES.length)]);
    }
    return mutant.toString();
  }

  private interface Use {
    void accept(Path file) throws IOException;
  }

  private void survives(String name, String text, Use use) throws IOException {
    Files.write(directory.resolve("x.img"), new byte[] {1, 2, 3, 4, 5, 6, 7, 8});
    SplittableRandom random = new SplittableRandom(text.length());
    int refused = 0;
    for (int trial = 0; trial < 1000; trial++) {
      String mutant = mutate(text, random);
      Path file = Files.writeString(directory.resolve(name), mutant);
      Throwable failure = catchThrowable(() -> use.accept(file));
      if (failure != null) {
        assertThat(failure).as(mutant).isInstanceOf(BadInputException.class);
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 999);
  }

  private void fit(Path image, Path library) throws IOException {
    Alignment alignment =
        Alignment.of(
            TestFiles.scene(image).bandSet(),
            Formats.readLibrary(TestFiles.at(library)),
            notice -> {});
    assertThat(Arrays.stream(alignment.endmembers().spectra()).flatMapToDouble(Arrays::stream))
        .allMatch(Double::isFinite);
    assertThat(TestFiles.pixels(TestFiles.scene(image).withBands(alignment.bands()))).isNotEmpty();
    MapGrid.tiffFields(TestFiles.scene(image).info().georeference());
  }

  @Test
  @Timeout(300)
  void headers() throws IOException {
    Path library = Files.writeString(directory.resolve("l.csv"), CsvTest.COLUMNS);
    survives("x.hdr", HEADER, file -> fit(file, library));
  }

  @ParameterizedTest
  @Timeout(300)
  @ValueSource(
      strings = {
        CsvTest.COLUMNS,
        CsvTest.ROWS,
        "1;2,5;3\n4;5;6\n7;8;9\n1;1;2\n",
        "line,sample,1,2\n0,0,1,2\n0,1,3,4\n"
      })
  void tables(String text) throws IOException {
    Path image = Files.writeString(directory.resolve("x.hdr"), HEADER);
    survives("t.csv", text, file -> fit(image, file));
    survives("t.csv", text, file -> TestFiles.pixels(TestFiles.scene(file)));
  }
}
