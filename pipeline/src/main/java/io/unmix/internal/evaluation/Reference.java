package io.unmix.internal.evaluation;

import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.scene.Raster;
import java.io.IOException;
import java.util.List;

/** Known fractions of some classes at some places on the ground, as a file states them. */
public interface Reference {
  /** One for each of its fractions; none if its file does not name them. */
  List<String> names();

  /** The number of its fractions. */
  int size();

  /** Lays it on the grid of any image: a result's maps, or spectra to learn from. */
  Overlay on(Raster image) throws IOException;

  /** The place of each of some names among others; -1 if it is not there. */
  static int[] places(List<String> names, List<String> among) {
    List<String> keys = among.stream().map(ClassNames::key).toList();
    return names.stream()
        .mapToInt(
            name -> among.contains(name) ? among.indexOf(name) : keys.indexOf(ClassNames.key(name)))
        .toArray();
  }
}
