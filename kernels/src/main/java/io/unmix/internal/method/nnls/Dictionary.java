package io.unmix.internal.method.nnls;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Endmembers prepared for the solvers, which see only products of unit-norm spectra ("atoms").
 *
 * @param atoms the endmembers scaled to unit norm; a zero endmember stays zero
 * @param norms the norms of the endmembers
 * @param products the products of all pairs of atoms
 * @param sumToOne whether each pixel's abundances must add up to one
 */
public record Dictionary(double[][] atoms, double[] norms, Gram products, boolean sumToOne)
    implements Serializable {

  /** With a Gram matrix that is known. */
  public Dictionary(double[][] atoms, double[] norms, double[][] gram, boolean sumToOne) {
    this(atoms, norms, new Gram(gram), sumToOne);
  }

  /** Prepares endmembers, one per row, for nonnegative abundances. */
  public static Dictionary of(double[][] endmembers) {
    return of(endmembers, false);
  }

  /** Prepares endmembers, one per row. */
  public static Dictionary of(double[][] endmembers, boolean sumToOne) {
    double[][] atoms = Arrays.stream(endmembers).map(Spectra::unit).toArray(double[][]::new);
    double[] norms = Arrays.stream(endmembers).mapToDouble(Spectra::norm).toArray();
    return new Dictionary(atoms, norms, Gram.of(atoms), sumToOne);
  }

  /**
   * The whole Gram matrix. Of a large dictionary, a method that needs few rows should ask for
   * those.
   */
  public double[][] gram() {
    return products.whole();
  }

  /** Some of the endmembers. */
  public Dictionary select(int[] some) {
    return new Dictionary(
        Spectra.select(atoms, some),
        Arrays.stream(some).mapToDouble(j -> norms[j]).toArray(),
        Spectra.columns(Arrays.stream(some).mapToObj(products::row).toArray(double[][]::new), some),
        sumToOne);
  }

  /** The number of endmembers. */
  public int rank() {
    return atoms.length;
  }

  /** The length of a spectrum. */
  public int bands() {
    return atoms[0].length;
  }

  /** By atom, what a unit of it adds to the sum of the abundances. */
  public double[] penaltyWeights() {
    return Arrays.stream(norms).map(norm -> norm > 0 ? 1 / norm : 1).toArray();
  }

  /** The size that no optimal support needs to exceed. */
  public int largestSupport() {
    return Math.min(rank(), bands() + (sumToOne ? 1 : 0));
  }

  /** Reduces a block of pixels, one plane per band, to what the solvers need. */
  public Correlations correlate(double[][] planes, boolean[] valid) {
    double[] energies = new double[valid.length];
    return new Correlations(Planes.project(atoms, planes, valid.length, energies), energies, valid);
  }

  /** Reduces a block to what the solvers need. */
  public Correlations correlate(PixelBlock block) {
    double[] energies = new double[block.pixels()];
    return new Correlations(block.project(atoms, energies), energies, block.valid());
  }

  /** Plain NNLS of a block. */
  public Abundances fit(PixelBlock block) {
    return ActiveSet.solve(this, correlate(block));
  }

  /** Plain NNLS of a few spectra. */
  public Abundances fit(double[]... spectra) {
    return ActiveSet.solve(this, correlate(spectra));
  }

  /** Reduces pixels, one spectrum per row and all valid, to what the solvers need. */
  public Correlations correlate(double[][] spectra) {
    boolean[] valid = new boolean[spectra.length];
    Arrays.fill(valid, true);
    return correlate(Spectra.transpose(spectra), valid);
  }
}
