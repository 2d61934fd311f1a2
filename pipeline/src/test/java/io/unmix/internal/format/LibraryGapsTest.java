package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.alignment.Coverage;
import io.unmix.internal.library.Alignment;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bands that a library lacks, or that nothing but their order pairs with an image's. */
class LibraryGapsTest {
  private static final double[] BANDS =
      IntStream.range(0, 28).mapToDouble(b -> 420 + 10 * b).toArray();
  private static final BandSet IMAGE = BandSet.all("scene", BANDS.length, Wavelengths.of(BANDS));

  @TempDir Path directory;

  private static DoubleUnaryOperator dye(double peak) {
    return at -> Math.exp(-Math.pow((at - peak) / 30, 2));
  }

  /** A spectrum in steps of 2 nm, wherever it is above some value. */
  private Library measured(String name, DoubleUnaryOperator spectrum, double least) {
    double[] places =
        IntStream.range(200, 375)
            .mapToDouble(i -> 2 * i)
            .filter(at -> spectrum.applyAsDouble(at) > least)
            .toArray();
    return new Library(
        TestFiles.at(directory.resolve(name + ".csv")),
        List.of(name),
        new double[][] {Arrays.stream(places).map(spectrum).toArray()},
        Wavelengths.of(places),
        new int[0],
        true);
  }

  private static Alignment on(BandSet image, Library... parts) {
    return Alignment.of(image, Library.joined(parts[0].file(), List.of(parts)), notice -> {});
  }

  private Library table(String text) throws IOException {
    return Libraries.read(TestFiles.at(Files.writeString(directory.resolve("x.csv"), text)));
  }

  private static BandSet named(String... names) {
    return new BandSet(
        "scene",
        names.length,
        IntStream.range(0, names.length).toArray(),
        Wavelengths.NONE,
        List.of(names));
  }

  @Test
  void aSpectrumIsZeroBeyondWhereItHasFaded() {
    double[][] spectra =
        on(
                IMAGE,
                measured("blue", dye(470), 0.01),
                measured("green", dye(540), 0.01),
                measured("red", dye(640), 0.01))
            .endmembers()
            .spectra();
    assertThat(spectra[0])
        .containsExactly(Arrays.stream(BANDS).map(dye(470)).toArray(), within(0.01));
    assertThat(spectra[2])
        .containsExactly(Arrays.stream(BANDS).map(dye(640)).toArray(), within(0.01));
  }

  @Test
  void aSpectrumThatIsCutOffIsRefusedUnlessTheBandsAreChosen() {
    Library cut = measured("blue", dye(470), 0.2);
    Library full = measured("broad", at -> at / 1000, 0);
    assertThatThrownBy(() -> on(IMAGE, cut, full))
        .hasMessageContainingAll("'blue' lacks", "--bands 3-9");
    assertThat(on(IMAGE.using(IntStream.range(2, 9).toArray()), cut, full).bands()).hasSize(7);
  }

  @Test
  void aGapThatHidesAnothersPeakIsRefusedAndAHarmlessOneLeftOut() {
    Library red = measured("red", dye(660), -1);
    assertThatThrownBy(() -> on(IMAGE, measured("soil", at -> at < 620 ? 0.3 : 0, 0), red))
        .hasMessageContaining("'red' is brightest");
    assertThat(on(IMAGE, measured("soil", at -> at > 460 ? 0.3 : 0, 0), red).bands()).hasSize(23);
  }

  @Test
  void coloursFindTheirWavelengthsOnEitherSide() throws IOException {
    BandSet photograph = named("red", "green", "blue");
    Library library = table("wavelength,soil\n470,0.1\n550,0.2\n650,0.3\n");
    assertThat(on(photograph, library).endmembers().spectra()[0]).containsExactly(0.3, 0.2, 0.1);
    BandSet model = BandSet.all("model", 3, library.wavelengths());
    assertThat(Coverage.of(library.spectra(), model, photograph, notice -> {}).spectra()[0])
        .containsExactly(0.3, 0.2, 0.1);
  }

  @Test
  void anOrderThatNothingConfirmsIsRefused() throws IOException {
    Library colours = table("name,blue,green,red,nir\nsoil,0.1,0.2,0.3,0.4\n");
    assertThatThrownBy(() -> on(named("B3", "B4", "B5", "B7"), colours))
        .hasMessageContaining("--wavelengths");
    Library placed = table("wavelength,soil\n470,0.1\n550,0.2\n650,0.3\n");
    assertThatThrownBy(() -> on(named("B4", "B3", "B2"), placed))
        .hasMessageContaining("another order");
    assertThat(on(named("B2", "B3", "B4"), placed).endmembers().spectra()[0])
        .containsExactly(0.1, 0.2, 0.3);
  }

  @Test
  void aSquareMatrixWithoutLabelsIsRefused() throws IOException {
    Library square = table("0.1,0.5,0.2\n0.4,0.3,0.6\n0.2,0.1,0.5\n");
    assertThatThrownBy(
            () -> Alignment.of(BandSet.all("scene", 3, Wavelengths.NONE), square, notice -> {}))
        .hasMessageContaining("rows and its columns");
  }
}
