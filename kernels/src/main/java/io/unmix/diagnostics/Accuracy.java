package io.unmix.diagnostics;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The error to expect of a map's fractions, beside that of a map that holds their means everywhere.
 *
 * @param source what was held out and scored: {@link #FOLDS} or {@link #LIBRARY}
 * @param rmse the root-mean-square error over all classes
 * @param constantRmse the same of the constant map
 * @param materials one for each class, in the order of the maps
 */
public record Accuracy(String source, double rmse, double constantRmse, List<Material> materials)
    implements Serializable {
  /** Strips of the training pixels, each predicted from the others. */
  public static final String FOLDS = "folds";

  /** Mixtures of one half of a library's spectra, unmixed with the other half. */
  public static final String LIBRARY = "library";

  /** Copies the materials. */
  public Accuracy {
    materials = List.copyOf(materials);
  }

  /**
   * The figures of one class.
   *
   * @param bias the mean of the map less the truth
   * @param r2 their squared correlation; null if either is constant
   */
  public record Material(
      String name, double rmse, double constantRmse, double bias, @Nullable Double r2)
      implements Serializable {}
}
