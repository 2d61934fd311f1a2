package io.unmix.internal.math.bands;

import io.unmix.error.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The bands of an image, a column or a model.
 *
 * @param owner what has them, as a message names it
 * @param total how many it has
 * @param used those of them in use, counted from 0, in rising order
 * @param wavelengths of all of them
 * @param names of all of them, or none
 */
public record BandSet(
    String owner, int total, int[] used, Wavelengths wavelengths, List<String> names)
    implements Serializable {
  /** Two passes of one sensor differ by less than this many nanometres. */
  private static final double DRIFT = 2;

  /** So many bands without names, all in use. */
  public static BandSet all(String owner, int total, Wavelengths wavelengths) {
    return ofUsed(owner, total, IntStream.range(0, total).toArray(), wavelengths, List.of());
  }

  /** From a description of the used bands alone. Each of the others copies the first of these. */
  public static BandSet ofUsed(
      String owner, int total, int[] used, Wavelengths wavelengths, List<String> names) {
    boolean fits =
        IntStream.of(wavelengths.centres().length, wavelengths.widths().length, names.size())
            .allMatch(length -> length == 0 || length == used.length);
    if (!fits || !Arrays.stream(wavelengths.centres()).allMatch(Double::isFinite)) {
      throw new BadInputException(
          owner
              + " must have one finite wavelength for each of its "
              + used.length
              + " bands, or none");
    }
    if (used.length == 0
        || used[used.length - 1] >= total
        || !IntStream.range(0, used.length).allMatch(i -> used[i] > (i == 0 ? -1 : used[i - 1]))) {
      throw new BadInputException(
          "the band numbers of " + owner + " must rise from 1 to at most " + total);
    }
    int[] places =
        IntStream.range(0, total)
            .map(band -> Math.max(0, Arrays.binarySearch(used, band)))
            .toArray();
    return new BandSet(owner, total, used, wavelengths.select(places), select(names, places));
  }

  private static List<String> select(List<String> names, int[] places) {
    return names.isEmpty() ? names : Arrays.stream(places).mapToObj(names::get).toList();
  }

  /** A copy in which the given bands are the ones in use. */
  public BandSet using(int[] bands) {
    return new BandSet(owner, total, bands, wavelengths, names);
  }

  /** A copy with another name for the image or model that has these bands. */
  public BandSet ownedBy(String other) {
    return new BandSet(other, total, used, wavelengths, names);
  }

  /** The wavelengths of the used bands. */
  public Wavelengths usedWavelengths() {
    return wavelengths.select(used);
  }

  /** The names of the used bands, or none. */
  public List<String> usedNames() {
    return select(names, used);
  }

  /** Where some bands stand among the used ones; negative for one that is not in use. */
  public int[] placesOf(int[] bands) {
    return Arrays.stream(bands).map(band -> Arrays.binarySearch(used, band)).toArray();
  }

  /** Whether a band's number means the same in both. */
  public boolean isSensorOf(BandSet other) {
    double[] own = wavelengths.inNanometres().centres();
    double[] others = other.wavelengths.inNanometres().centres();
    boolean reordered =
        !names.equals(other.names) && Set.copyOf(names).equals(Set.copyOf(other.names));
    return total == other.total
        && !reordered
        && IntStream.range(0, Math.min(own.length, others.length))
            .allMatch(band -> Math.abs(own[band] - others[band]) <= DRIFT);
  }
}
