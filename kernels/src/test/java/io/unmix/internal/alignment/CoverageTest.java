package io.unmix.internal.alignment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules that libraries and models share, and those in which they differ. */
class CoverageTest {
  private static final BandSet OWN = bands(400, 10, 40, 0);

  private static BandSet bands(double first, double step, int count, double width) {
    double[] centres = IntStream.range(0, count).mapToDouble(b -> first + step * b).toArray();
    return BandSet.all(
        "set", count, new Wavelengths(centres, Spectra.filled(width > 0 ? count : 0, width), "nm"));
  }

  /** Its mean under a Gaussian is its value at the centre plus the variance. */
  private static double[] parabola(BandSet bands) {
    return Arrays.stream(bands.wavelengths().centres()).map(at -> Math.pow(at - 600, 2)).toArray();
  }

  private static Coverage match(boolean library, BandSet from, BandSet to) {
    double[][] spectra = {parabola(from)};
    BandMatch match = BandMatch.ofLibrary(from, from.wavelengths().centres(), to);
    return library
        ? Coverage.ofLibrary(
            "set", List.of("soil"), List.of(new Coverage.Part(match, spectra)), notice -> {})
        : Coverage.of(spectra, from, to, notice -> {});
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void bandsWithinATenthOfTheirSpacingAreTheSame(boolean library) {
    Coverage near = match(library, OWN, bands(400.9, 10, 40, 10));
    assertThat(near.whole()).isTrue();
    assertThat(near.spectra()[0]).containsExactly(parabola(OWN));

    Coverage far = match(library, OWN, bands(401.1, 10, 40, 0));
    assertThat(far.bands()).hasSize(39);
    assertThat(far.spectra()[0][0]).isCloseTo(0.89 * 200 * 200 + 0.11 * 190 * 190, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void underHalfOfBothSidesIsRefusedUnlessTheBandsAreChosen(boolean library) {
    assertThat(match(library, OWN, bands(600, 10, 60, 0)).bands()).hasSize(20);
    BandSet image = bands(610, 10, 60, 0);
    assertThatThrownBy(() -> match(library, OWN, image)).hasMessageEndingWith("--bands 1-19");
    assertThat(match(library, OWN, image.using(IntStream.range(0, 19).toArray())).bands())
        .hasSize(19);
  }

  @Test
  void aModelIsBlurredOnlyByWhatTheImagesBandsAddToItsOwn() {
    BandSet fine = bands(400, 0.5, 801, 30);
    BandSet broad = bands(600, 50, 1, 50);
    double perSquaredWidth = 1 / (8 * Math.log(2));
    assertThat(match(false, fine, broad).spectra()[0][0])
        .isCloseTo((50 * 50 - 30 * 30) * perSquaredWidth, within(1.0));
    assertThat(match(true, fine, broad).spectra()[0][0])
        .isCloseTo(50 * 50 * perSquaredWidth, within(1.0));
  }

  @Test
  void aLibraryInASensorsBroadBandsIsTakenAsItIs() {
    BandSet quoted = bands(485, 90, 4, 0);
    assertThat(match(true, quoted, bands(470, 95, 4, 60)).spectra()[0])
        .containsExactly(parabola(quoted));
  }
}
