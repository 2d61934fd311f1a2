package io.unmix.internal.format.csv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unmix.internal.format.TestFiles;
import io.unmix.internal.library.Library;
import io.unmix.internal.stage.known.TableLayout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manual's rule for the layout of a table. In these tables a slash ends a line. */
class LayoutTest {
  private static final double[][] SPECTRA = {{0.1, 0.2, 0.4}, {0.5, 0.3, 0.6}};
  private static final String EVEN = "shift,quartz/1000,70/1500,900/2000,400/2500,5000/3000,10";

  @TempDir Path directory;

  private Library read(String table, Optional<TableLayout> layout) throws IOException {
    Path file = Files.writeString(directory.resolve("x.csv"), table.replace('/', '\n'));
    return CsvLibrary.read(TestFiles.at(file), "", layout, notice -> {});
  }

  private Library read(String table) throws IOException {
    return read(table, Optional.empty());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wavelength,a,b/450,.1,.5/550,.2,.3/650,.4,.6",
        "a,b,wl/.1,.5,450/.2,.3,550/.4,.6,650",
        ",a,b/450,.1,.5/550,.2,.3/650,.4,.6",
        "onda;a;b/450;0,1;0,5/550;0,2;0,3/650;0,4;0,6",
        "Field work/# wavelength a b/450 .1 .5/550 .2 .3/650 .4 .6/Source: ours",
        "```csv/name,450,550,650/a,.1,.2,.4/b,.5,.3,.6/```",
        ",,name,450,550,650/,0,a,.1,.2,.4/,1,b,.5,.3,.6",
        "name,channel,X450,X550,X650/a,1,.1,.2,.4/b,2,.5,.3,.6",
        ",blue,green,red/name,450,550,650/a,.1,.2,.4/b,.5,.3,.6",
        "name,wl,value/a,450,.1/b,450,.5/a,550,.2/b,550,.3/a,650,.4/b,650,.6"
      })
  void findsTheWavelengths(String table) throws IOException {
    Library library = read(table);
    assertThat(library.names()).containsExactly("a", "b");
    assertThat(library.wavelengths().centres()).containsExactly(450, 550, 650);
    assertThat(library.spectra()).isDeepEqualTo(SPECTRA);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a,b/.1,.5/.2,.3/.4,.6",
        "a,.1,.2,.4/b,.5,.3,.6",
        "band,a,b/3,.4,.6/1,.1,.5/2,.2,.3"
      })
  void withoutThemHasASpectrumForEachName(String table) throws IOException {
    Library library = read(table);
    assertThat(library.names()).containsExactly("a", "b");
    assertThat(library.wavelengths().known()).isFalse();
    assertThat(library.spectra()).isDeepEqualTo(SPECTRA);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 100, 10_000})
  void aRisingColumnOfSandIsAMaterial(double scale) throws IOException {
    String rows =
        IntStream.range(0, 60)
            .mapToObj(
                b ->
                    scale * (0.5 - 0.4 * Math.exp(-b / 20.0))
                        + ","
                        + scale * (0.2 + 0.1 * Math.sin(b)))
            .collect(Collectors.joining("/"));
    assertThat(read("sand,grass/" + rows).names()).containsExactly("sand", "grass");
    assertThat(read(rows).spectra()).hasDimensions(2, 60);
  }

  @Test
  void aColumnThatCouldBeEitherNeedsTheOption() throws IOException {
    assertThatThrownBy(() -> read(EVEN))
        .hasMessageContainingAll("'shift'", "--endmember-layout columns", "bare-columns");
    Library withAxis = read(EVEN, Optional.of(TableLayout.COLUMNS));
    assertThat(withAxis.names()).containsExactly("quartz");
    assertThat(withAxis.wavelengths().centres()).containsExactly(1000, 1500, 2000, 2500, 3000);
    assertThat(read(EVEN, Optional.of(TableLayout.BARE_COLUMNS)).names())
        .containsExactly("shift", "quartz");
  }

  @Test
  void metadataThatRisesEvenlyIsNoAxis() throws IOException {
    assertThat(read("height,B2,B3/100,.1,.2/200,.3,.1/300,.2,.2/400,.5,.1").bandNames())
        .containsExactly("B2", "B3");
    assertThat(read("name,lat,450,550/a,51.1,.1,.2/b,51.2,.3,.1/c,51.3,.2,.2/d,51.4,.5,.1").names())
        .containsExactly("a", "b", "c", "d");
  }

  @Test
  void twoAxesNeedTheOption() throws IOException {
    String table = ",450,550,650/300,.1,.2,.4/400,.5,.3,.6";
    assertThatThrownBy(() -> read(table))
        .hasMessageContaining("--endmember-layout columns or rows");
    assertThat(read(table, Optional.of(TableLayout.ROWS)).spectra()).isDeepEqualTo(SPECTRA);
    assertThat(read(table, Optional.of(TableLayout.COLUMNS)).names())
        .containsExactly("450", "550", "650");
    assertThat(read("300,400,500/1,2,4", Optional.of(TableLayout.BARE_ROWS)).spectra())
        .isDeepEqualTo(new double[][] {{300, 400, 500}, {1, 2, 4}});
  }

  @Test
  void commentsAreNoHeaderAndMayNameTheSpectrum() throws IOException {
    Library library =
        read("##NAMES=Quartz/##LOCALITY=A Mine, A County/140, 9.5/340, 800/540, 31/740, 2/##END=");
    assertThat(library.names()).containsExactly("Quartz");
    assertThat(library.wavelengths().centres()).containsExactly(140, 340, 540, 740);
  }

  @Test
  void aSpectrumMayHaveValuesOnlyWhereTheOthersHaveNone() throws IOException {
    assertThat(read("nm,a,b,c,d/400,1,,,/450,2,,,/500,,3,4,5/550,,5,2,1/600,,1,1,2").names())
        .containsExactly("a", "b", "c", "d");
  }
}
