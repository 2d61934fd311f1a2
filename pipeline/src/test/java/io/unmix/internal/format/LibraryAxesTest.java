package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.unmix.error.BadInputException;
import io.unmix.internal.library.Alignment;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.model.Endmembers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A library's axis meets an image's bands, whatever it is measured in. */
class LibraryAxesTest {
  private static final Wavelengths IMAGE =
      new Wavelengths(new double[] {500, 1000, 2000}, new double[0], "nm");

  @TempDir Path directory;
  private final List<String> notices = new ArrayList<>();

  private Endmembers on(Wavelengths image, String table) throws IOException {
    return Alignment.of(
            BandSet.all("scene", 3, image),
            Libraries.read(TestFiles.at(Files.writeString(directory.resolve("x.csv"), table))),
            notice -> notices.add(notice.text()))
        .endmembers();
  }

  @ParameterizedTest
  @CsvSource({
    "wavenumber, 5000, 10000, 20000",
    "cm-1, 5000, 10000, 20000",
    "Wellenzahl [1/cm], 5000, 10000, 20000",
    "x (cm^-1), 5000, 10000, 20000",
    "Frequency (THz), 149.8962, 299.7925, 599.5849",
    "energy_keV, 0.000619921, 0.001239842, 0.002479684",
    "Energy (eV), 0.619921, 1.239842, 2.479684"
  })
  void otherUnitsAreConverted(String label, String first, String second, String third)
      throws IOException {
    String table = "%s,soil\n%s,0.3\n%s,0.1\n%s,0.2\n".formatted(label, first, second, third);
    assertThat(on(IMAGE, table).spectra()[0])
        .containsExactly(new double[] {0.2, 0.1, 0.3}, within(1e-5));
    assertThat(notices).anyMatch(notice -> notice.contains("to nanometres"));
  }

  @Test
  void wavenumbersThatOnlyLookLikeTheImagesNanometresAreRefused() {
    assertThatThrownBy(() -> on(IMAGE, "wavenumber,soil\n500,0.3\n1000,0.1\n2000,0.2\n"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("covers none of the bands");
    assertThatThrownBy(() -> on(IMAGE, "Raman shift,soil\n500,0.3\n1000,0.1\n2000,0.2\n"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Raman shifts");
  }

  @Test
  void anAxisWithoutAUnitThatCouldBeWavenumbersIsRefused() {
    assertThatThrownBy(() -> on(IMAGE, "4000,0.3\n2800,0.1\n1600,0.2\n400,0.4\n"))
        .hasMessageContaining("'nm' or 'cm-1'");
  }

  @Test
  void theImageShowsAnAxisThatNothingElseMarks() throws IOException {
    assertThat(on(IMAGE, "foo,soil,grass\n500,1000,5000\n1000,2500,300\n2000,900,700\n").names())
        .containsExactly("soil", "grass");
  }

  @Test
  void descendingBandsAreRefusedIfTheImageHasNoWavelengths() {
    assertThatThrownBy(() -> on(Wavelengths.NONE, "wavelength,soil\n2000,0.3\n1000,0.1\n500,0.2\n"))
        .hasMessageContainingAll("another order", "--wavelengths");
  }
}
