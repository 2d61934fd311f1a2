package io.unmix.internal.library;

import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.scene.Wavelengths;
import io.unmix.internal.storage.Location;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Spectra as a file holds them.
 *
 * @param names one for each spectrum, not necessarily different
 * @param spectra one per row; NaN marks a missing value
 * @param bandNumbers the file's own numbers for the bands, or none
 * @param labelled whether the file shows which way the spectra run
 */
public record Library(
    Location file,
    List<String> names,
    double[][] spectra,
    Wavelengths wavelengths,
    int[] bandNumbers,
    boolean labelled) {

  /** A matrix without any labels. The longer side is taken for the bands until an image decides. */
  public static Library unlabelled(Location file, double[][] matrix) {
    double[][] spectra = matrix.length > matrix[0].length ? Spectra.transpose(matrix) : matrix;
    return new Library(
        file,
        Endmembers.defaultNames(spectra.length),
        spectra,
        Wavelengths.NONE,
        new int[0],
        false);
  }

  /** The length of a spectrum. */
  public int bands() {
    return spectra[0].length;
  }

  /** The same with the wavelengths and the list of names that fit it, turned if they demand it. */
  public Library describedBy(IntFunction<Wavelengths> forBands, List<List<String>> labels) {
    boolean sideways =
        !labelled && !forBands.apply(bands()).known() && forBands.apply(spectra.length).known();
    Library turned = sideways ? transposed() : this;
    Wavelengths found = wavelengths.known() ? wavelengths : forBands.apply(turned.bands());
    Optional<List<String>> named =
        labels.stream().filter(list -> list.size() == turned.spectra.length).findFirst();
    return new Library(
        file,
        named.orElse(turned.names),
        turned.spectra,
        found,
        bandNumbers,
        labelled || found.known());
  }

  /** The same matrix read the other way. */
  Library transposed() {
    return new Library(
        file,
        Endmembers.defaultNames(bands()),
        Spectra.transpose(spectra),
        Wavelengths.NONE,
        new int[0],
        false);
  }
}
