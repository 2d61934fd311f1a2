package io.unmix.internal.evaluation;

import io.unmix.internal.recipe.ClassNames;
import java.io.IOException;
import java.util.List;

/** True fractions at some places of a result's maps. */
interface Reference {
  /** Takes the true fractions at a place, and the maps' abundances there. */
  interface Pairs {
    void take(double[] truth, double[] mapped);
  }

  /** One for each of its fractions; none if its file does not name them. */
  List<String> names();

  /** The number of its fractions. */
  int size();

  /** Hands over each place at which both are valid. */
  void pair(MapLines maps, Pairs pairs) throws IOException;

  /** The place of each of some names among others; -1 if it is not there. */
  static int[] places(List<String> names, List<String> among) {
    List<String> keys = among.stream().map(ClassNames::key).toList();
    return names.stream()
        .mapToInt(
            name -> among.contains(name) ? among.indexOf(name) : keys.indexOf(ClassNames.key(name)))
        .toArray();
  }
}
