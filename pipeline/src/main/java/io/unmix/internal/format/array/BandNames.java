package io.unmix.internal.format.array;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.WavelengthLabel;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.storage.Location;
import java.util.List;
import java.util.function.Consumer;

/** The wavelengths that the names of an image's bands spell out. */
public final class BandNames {
  private BandNames() {}

  /** None unless every name gives one. Taking numbers that have no unit draws a notice. */
  public static Wavelengths wavelengths(
      Location file, List<String> names, Consumer<Notice> notices) {
    Wavelengths found = WavelengthLabel.ofBands(names);
    if (found.known() && !found.hasUnit()) {
      notices.accept(
          Notice.note(
              "wavelengths-from-names",
              "Taking the numbers in the band names of "
                  + file.name()
                  + " for wavelengths; --wavelengths gives others."));
    }
    return found;
  }
}
