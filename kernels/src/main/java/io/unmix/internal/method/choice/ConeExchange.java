package io.unmix.internal.method.choice;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.method.h2nmf.Centroids;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Seeks the spectra whose nonnegative mixtures come closest to an image's clusters. These are taken
 * at unit norm, so that a dark material counts as much as a bright one. Prefer it to {@link
 * SpanExchange} for real scenes, whose materials only resemble the library's.
 */
public final class ConeExchange extends Exchange {
  /** So many spectra are solved for at one place, from each of three first guesses. */
  private static final int SHORTLIST = 8;

  private static final double ALIKE = 1e-12;

  /** A spectrum plainly mends clusters if it lowers such a relative error by such a factor. */
  private static final double BAD = 0.05;

  private static final double MENDED = 2.5;

  /** They must hold this share of the pixels, and at least so many. */
  private static final double LEAST_SHARE = 0.002;

  private static final double LEAST_PIXELS = 3;

  private final double[][] atoms;
  private final double[][] data;

  /** By atom, then cluster. */
  private final double[][] products;

  private final double[] energies;
  private final boolean[] valid;

  public ConeExchange(Centroids centroids, double[][] library) {
    atoms = Spectra.map(library, Spectra::unit);
    data =
        new Centroids(Spectra.map(centroids.spectra(), Spectra::unit), centroids.counts())
            .weighted();
    products = Products.pairwise(atoms, data);
    energies = Spectra.energies(data);
    valid = new boolean[data.length];
    Arrays.fill(valid, true);
  }

  /** The different spectra that are nearest in angle to some others. */
  public int[] nearest(double[][] spectra) {
    return Arrays.stream(spectra)
        .mapToInt(spectrum -> Spectra.argmax(Spectra.products(atoms, spectrum)))
        .distinct()
        .toArray();
  }

  /** The relative error in percent that any spectra leave. */
  public double percent(double[][] spectra) {
    return 100 * Math.sqrt(Dictionary.of(spectra).fit(data).totalError() / Spectra.total(energies));
  }

  /** The relative error in percent that some spectra leave if abundances may be negative. */
  public double unconstrainedPercent(double[][] spectra) {
    double held =
        Arrays.stream(Subspace.of(spectra, spectra.length).coordinates(data))
            .mapToDouble(row -> Spectra.dot(row, row))
            .sum();
    return 100 * Math.sqrt(Math.max(0, 1 - held / Spectra.total(energies)));
  }

  /** The set with further spectra, up to a size, while each plainly mends some clusters. */
  public int[] completed(int[] start, int most) {
    int[] set = start;
    while (set.length < most) {
      int[] larger = improved(extended(set));
      double[] before = fit(set).errors();
      double[] after = fit(larger).errors();
      // A cluster's squared norm is its number of pixels.
      double mended =
          IntStream.range(0, energies.length)
              .filter(
                  c -> before[c] > Math.max(BAD * BAD * energies[c], MENDED * MENDED * after[c]))
              .mapToDouble(c -> energies[c])
              .sum();
      if (larger.length == set.length
          || mended + ALIKE < Math.max(LEAST_PIXELS, LEAST_SHARE * Spectra.total(energies))) {
        break;
      }
      set = larger;
    }
    return set;
  }

  private Abundances fit(int[] set) {
    double[][] some = Spectra.select(atoms, set);
    return ActiveSet.solve(
        new Dictionary(some, Spectra.filled(set.length, 1), Spectra.gram(some), false),
        new Correlations(Spectra.select(products, set), energies, valid));
  }

  @Override
  double[] errorsWith(int[] others, int holder) {
    double[] errors = Spectra.filled(atoms.length, Double.POSITIVE_INFINITY);
    int[] trial = Arrays.copyOf(others, others.length + 1);
    for (int candidate : shortlist(others, holder)) {
      trial[others.length] = candidate;
      errors[candidate] = fit(trial).totalError();
    }
    return errors;
  }

  /** Those that descend most steeply, those that could descend farthest, and the holder's like. */
  private int[] shortlist(int[] others, int holder) {
    double[][] some = Spectra.select(atoms, others);
    double[][] coefficients =
        others.length == 0
            ? some
            : Spectra.transpose(
                Products.unflatten(fit(others).values(), data.length, others.length));
    double[][] basis = others.length == 0 ? some : Subspace.of(some, some.length).basis();
    double[] steep = new double[atoms.length];
    double[] far = new double[atoms.length];
    boolean[] open = new boolean[atoms.length];
    for (int j = 0; j < atoms.length; j++) {
      double[] cosines = Spectra.products(some, atoms[j]);
      double[] slopes = products[j].clone();
      Planes.addCombination(Spectra.scaled(cosines, -1), coefficients, others.length, slopes);
      double[] descents = Spectra.clipped(slopes);
      double[] along = Spectra.products(basis, atoms[j]);
      open[j] =
          Spectra.norm(atoms[j]) > 0
              && Arrays.stream(cosines).allMatch(cosine -> cosine < 1 - ALIKE);
      steep[j] = open[j] ? Spectra.dot(descents, descents) : -1;
      far[j] = steep[j] / Math.max(ALIKE, 1 - Spectra.dot(along, along));
    }
    int[] alike =
        holder < 0
            ? new int[0]
            : Spectra.largest(Spectra.products(atoms, atoms[holder]), SHORTLIST);
    return Stream.of(
            new int[] {holder},
            alike,
            Spectra.largest(steep, SHORTLIST),
            Spectra.largest(far, SHORTLIST))
        .flatMapToInt(Arrays::stream)
        .filter(j -> j >= 0 && (open[j] || j == holder))
        .distinct()
        .toArray();
  }
}
