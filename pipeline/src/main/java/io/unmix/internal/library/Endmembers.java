package io.unmix.internal.library;

import io.unmix.internal.linalg.Products;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.DenseMatrix;

/**
 * The materials of a scene.
 *
 * @param names all different
 * @param matrix the scene's used bands by materials
 */
public record Endmembers(List<String> names, DenseMatrix matrix) {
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
    double[] values = Products.flatten(spectra, 0, spectra.length);
    return new Endmembers(
        List.copyOf(taken), new DenseMatrix(spectra[0].length, spectra.length, values));
  }

  /** Names for spectra that have none. */
  public static List<String> defaultNames(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(i -> "material_" + i).toList();
  }

  /** The number of materials. */
  public int rank() {
    return names.size();
  }

  /** One spectrum per row. */
  public double[][] spectra() {
    return Products.unflatten(matrix.toArray(), rank(), matrix.numRows());
  }
}
