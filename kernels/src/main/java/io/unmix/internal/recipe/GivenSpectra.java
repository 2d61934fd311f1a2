package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/**
 * Spectra from outside the image: a library's files, a program's array, or a model's endmembers.
 */
public interface GivenSpectra {
  /** The origin of spectra that were taken from the image, and so are on its scale. */
  String IMAGE = "the image";

  /**
   * The spectra on the bands of an image.
   *
   * @param bands the image's, of which those that the spectra cover are in use
   * @param labels each spectrum's class, which is empty for shade; none without classes
   * @param origins what a message calls each spectrum's file
   */
  record Aligned(BandSet bands, Endmembers endmembers, List<String> labels, List<String> origins) {
    /** With one origin for all. */
    public Aligned(BandSet bands, Endmembers endmembers, List<String> labels, String origin) {
      this(bands, endmembers, labels, Collections.nCopies(endmembers.rank(), origin));
    }

    /** The spectra on some of those bands, times a factor. */
    Endmembers on(int[] some, double scale) {
      return endmembers.with(
          Arrays.stream(Spectra.columns(endmembers.spectra(), bands.placesOf(some)))
              .map(spectrum -> Spectra.scaled(spectrum, scale))
              .toArray(double[][]::new));
    }
  }

  /** What a message calls them. */
  String name();

  /** Refuses bands that cannot be matched. */
  Aligned alignedWith(BandSet target, Consumer<Notice> notices);
}
