package io.unmix.internal.math.bands;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WavelengthLabelTest {
  @ParameterizedTest
  @CsvSource({
    "Wavelength (nm),nm",
    "wvl,''",
    "λ [µm],µm",
    "Wavenumber,cm-1",
    "1/cm,cm-1",
    "Raman shift (cm-1),Raman shift",
    "Energy (keV),keV"
  })
  void theTitleOfAnAxisGivesItsUnit(String title, String unit) {
    assertThat(WavelengthLabel.isAxis(title)).isTrue();
    assertThat(WavelengthLabel.unit(title)).isEqualTo(unit);
  }

  @ParameterizedTest
  @ValueSource(strings = {"long wavelength filter", "NM-3", "sand", "450 nm"})
  void aMaterialOrABandIsNoAxis(String title) {
    assertThat(WavelengthLabel.isAxis(title)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "450;550",
        "450 nm;550 nm",
        "X450.0;X550.0",
        "0.45um;0.55um",
        "0,45;0,55",
        "Rrs_450;Rrs_550",
        "band 1 (450.0 Nanometers);band 2 (550.0 Nanometers)",
        "400-500 nm;500-600 nm"
      })
  void theLabelsOfBandsGiveTheirWavelengths(String labels) {
    assertThat(WavelengthLabel.ofBands(List.of(labels.split(";"))).inNanometres().centres())
        .containsExactly(450, 550);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1;2;3", "Band 401;Band 402", "450;red", "B2;B3", "63um;63um"})
  void countsAndNamesAreNoWavelengths(String labels) {
    assertThat(WavelengthLabel.ofBands(List.of(labels.split(";"))).known()).isFalse();
  }
}
