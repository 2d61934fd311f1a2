package io.unmix.arrays;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.recipe.ArraySpectra;
import java.util.List;

/** Known spectra for an {@link ArrayUnmixer}. Each method returns a new library. */
public final class SpectralLibrary {
  private final ArraySpectra table;

  /** Takes one spectrum per row, on the bands of the pixels unless wavelengths are given. */
  public SpectralLibrary(double[][] spectra) {
    this(
        new ArraySpectra(
            "the library",
            Endmembers.of(
                    Checks.finite(
                        spectra, "spectra", Checks.rectangular(spectra, "spectra")[0].length))
                .spectra(),
            List.of()));
  }

  private SpectralLibrary(ArraySpectra table) {
    this.table = table;
  }

  /** With a name for each spectrum. */
  public SpectralLibrary names(List<String> names) {
    return with(List.copyOf(names), table.labels(), table.wavelengths());
  }

  /** With a class for each spectrum. Abundances are then summed by class. */
  public SpectralLibrary classes(List<String> classes) {
    return with(table.names(), List.copyOf(classes), table.wavelengths());
  }

  /** With the wavelength of each band, in nm or µm. */
  public SpectralLibrary wavelengths(double[] centres) {
    return with(table.names(), table.labels(), Wavelengths.of(centres));
  }

  private SpectralLibrary with(List<String> names, List<String> classes, Wavelengths wavelengths) {
    return new SpectralLibrary(
        new ArraySpectra(table.name(), table.spectra(), names, classes, wavelengths));
  }

  ArraySpectra table() {
    return table;
  }
}
