package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Abundances;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Groups of endmembers whose abundances are summed.
 *
 * @param names one for each class
 * @param members by endmember, the index of its class; -1 for one with an empty label
 */
public record Classes(List<String> names, int[] members) implements Serializable {
  /** The endmembers are not grouped. */
  public static final Classes NONE = new Classes(List.of(), new int[0]);

  /** From each endmember's class, in the order of their first appearance. */
  public static Classes of(List<String> labels) {
    return ordered(labels, labels);
  }

  /** From each endmember's class, with the classes in alphabetical order. */
  public static Classes sorted(List<String> labels) {
    return ordered(labels, labels.stream().sorted(String.CASE_INSENSITIVE_ORDER).toList());
  }

  /** One class for each of so many endmembers. */
  public static Classes none(int rank) {
    return new Classes(
        IntStream.range(0, rank).mapToObj(Integer::toString).toList(),
        IntStream.range(0, rank).toArray());
  }

  /**
   * From each endmember's class, with the classes in a given order. Names that no endmember has are
   * left out.
   */
  public static Classes ordered(List<String> labels, List<String> order) {
    List<String> names =
        order.stream().distinct().filter(name -> !name.isEmpty() && labels.contains(name)).toList();
    return new Classes(names, labels.stream().mapToInt(names::indexOf).toArray());
  }

  /** Each endmember's class, which is empty if it has none. */
  public List<String> labels() {
    return Arrays.stream(members).mapToObj(index -> index < 0 ? "" : names.get(index)).toList();
  }

  /** The number of classes. */
  public int size() {
    return names.size();
  }

  /** Whether any class has several endmembers. */
  public boolean varied() {
    return Arrays.stream(members).filter(index -> index >= 0).count() > size();
  }

  /** The endmembers of a class. */
  public int[] of(int index) {
    return IntStream.range(0, members.length).filter(j -> members[j] == index).toArray();
  }

  /** Keeps all classes, but only some of the endmembers. */
  public Classes select(int[] endmembers) {
    return new Classes(names, Arrays.stream(endmembers).map(j -> members[j]).toArray());
  }

  /** The names of each class's endmembers. */
  public Map<String, List<String>> listing(List<String> endmembers) {
    Map<String, List<String>> listing = new LinkedHashMap<>();
    IntStream.range(0, size())
        .forEach(
            index ->
                listing.put(
                    names.get(index), Arrays.stream(of(index)).mapToObj(endmembers::get).toList()));
    return listing;
  }

  /** The mean spectrum of each class. */
  public double[][] means(double[][] spectra) {
    return IntStream.range(0, size())
        .mapToObj(this::of)
        .map(
            some ->
                Spectra.combine(
                    Spectra.select(spectra, some), Spectra.filled(some.length, 1.0 / some.length)))
        .toArray(double[][]::new);
  }

  /** Abundances by class. */
  public Abundances sum(Abundances single) {
    if (members.length == size() && IntStream.range(0, size()).allMatch(j -> members[j] == j)) {
      return single;
    }
    double[] sums = new double[size() * single.errors().length];
    int[][] groups = IntStream.range(0, size()).mapToObj(this::of).toArray(int[][]::new);
    double[] values = single.values();
    for (int p = 0, to = 0; to < sums.length; p += members.length) {
      for (int[] group : groups) {
        double sum = 0;
        for (int j : group) {
          sum += values[p + j];
        }
        sums[to++] = sum;
      }
    }
    return new Abundances(size(), sums, single.errors());
  }
}
