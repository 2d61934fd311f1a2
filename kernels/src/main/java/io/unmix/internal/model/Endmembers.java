package io.unmix.internal.model;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.stage.abundance.Classes;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The materials of a scene.
 *
 * @param names all different
 * @param spectra one per row
 * @param classes {@link Classes#NONE} unless the maps are to show classes
 */
public record Endmembers(List<String> names, double[][] spectra, Classes classes) {
  /** Copies the spectra. */
  public Endmembers {
    spectra = copy(spectra);
  }

  private static double[][] copy(double[][] rows) {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }

  /** From spectra that have no names. */
  public static Endmembers of(double[][] spectra) {
    return of(defaultNames(spectra.length), spectra);
  }

  /** From one spectrum per row. A name that repeats gets a number, and an empty one a default. */
  public static Endmembers of(List<String> names, double[][] spectra) {
    Set<String> taken = new LinkedHashSet<>();
    List<String> defaults = defaultNames(names.size());
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i).isEmpty() ? defaults.get(i) : names.get(i);
      String unique = name;
      for (int copy = 2; taken.contains(unique) || (copy > 2 && names.contains(unique)); copy++) {
        unique = name + "_" + copy;
      }
      taken.add(unique);
    }
    return new Endmembers(List.copyOf(taken), spectra, Classes.NONE);
  }

  /** Names for spectra that have none. */
  public static List<String> defaultNames(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(i -> "material_" + i).toList();
  }

  /** The number of materials. */
  public int rank() {
    return names.size();
  }

  /** A copy of the spectra. */
  @Override
  public double[][] spectra() {
    return copy(spectra);
  }

  /** The length of a spectrum. */
  public int bands() {
    return spectra[0].length;
  }

  /** A copy with other spectra, which keeps the names and classes. */
  public Endmembers with(double[][] others) {
    return new Endmembers(names, others, classes);
  }

  /** A copy whose materials are grouped in the given classes. */
  public Endmembers with(Classes groups) {
    return new Endmembers(names, spectra, groups);
  }

  /** The endmembers at some indices. */
  public Endmembers select(int[] some) {
    return new Endmembers(
        Arrays.stream(some).mapToObj(names::get).toList(),
        Spectra.select(spectra, some),
        grouped() ? classes.select(some) : classes);
  }

  /** Whether they are in classes. */
  public boolean grouped() {
    return classes.size() > 0;
  }

  /** The groups whose abundances are summed: the classes, or each endmember alone. */
  public Classes summed() {
    return grouped() ? classes : Classes.none(rank());
  }

  /** What the maps show: the endmembers, or the means of their classes. */
  public Endmembers mapped() {
    return grouped() ? of(classes.names(), classes.means(spectra)) : this;
  }
}
