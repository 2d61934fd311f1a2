package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.alignment.Coverage;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.model.Endmembers;
import java.util.List;
import java.util.function.Consumer;

/**
 * Spectra that a program hands over. Without wavelengths, they are on the bands of the pixels.
 *
 * @param names one for each spectrum, or none
 * @param labels their classes, or none
 */
public record ArraySpectra(
    String name,
    double[][] spectra,
    List<String> names,
    List<String> labels,
    Wavelengths wavelengths)
    implements GivenSpectra {
  /** Refuses names and classes that do not fit the spectra. */
  public ArraySpectra {
    if (!labels.isEmpty() && (labels.size() != spectra.length || labels.contains(""))) {
      throw new BadInputException(
          "each of the "
              + spectra.length
              + " spectra needs a class that is not empty, got "
              + labels);
    }
    if (!names.isEmpty() && names.size() != spectra.length) {
      throw new BadInputException(
          "each of the " + spectra.length + " spectra needs a name, got " + names);
    }
  }

  /** Spectra and their classes alone. */
  public ArraySpectra(String name, double[][] spectra, List<String> labels) {
    this(name, spectra, List.of(), labels, Wavelengths.NONE);
  }

  /** The length of a spectrum. */
  public int bands() {
    return spectra[0].length;
  }

  @Override
  public Aligned alignedWith(BandSet target, Consumer<Notice> notices) {
    BandSet own =
        !wavelengths.known() && bands() == target.used().length
            ? target
            : BandSet.all(name, bands(), wavelengths);
    Coverage moved = Coverage.of(spectra, own, target, notices);
    return new Aligned(
        target.using(moved.bands()),
        names.isEmpty() ? Endmembers.of(moved.spectra()) : Endmembers.of(names, moved.spectra()),
        labels,
        name);
  }
}
