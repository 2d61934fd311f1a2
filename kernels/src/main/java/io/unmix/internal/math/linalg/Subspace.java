package io.unmix.internal.math.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The leading singular directions of a set of spectra.
 *
 * @param basis orthonormal directions, strongest first
 * @param energies their squared singular values
 */
public record Subspace(double[][] basis, double[] energies) implements Serializable {
  /** The bands beyond which a full decomposition is too slow for a sample. */
  public static final int LONG_SPECTRUM = 1200;

  /** A direction with less than this share of the strongest one's energy is rounding error. */
  private static final double NUMERICAL_ZERO = 1e-13;

  /** At most {@code limit} directions of the rows, and none beyond their numerical rank. */
  public static Subspace of(double[][] rows, int limit) {
    if (rows.length >= rows[0].length) {
      return ofScatter(Products.scatter(rows), limit);
    }
    Subspace mixtures = ofScatter(Spectra.gram(rows), limit);
    double[][] basis = new double[mixtures.dimension()][];
    for (int i = 0; i < basis.length; i++) {
      // Weak directions inherit rounding error from strong ones, so orthogonalize them again.
      double[] direction = Spectra.combine(rows, mixtures.basis[i]);
      for (int j = 0; j < i; j++) {
        Spectra.addScaled(direction, -Spectra.dot(direction, basis[j]), basis[j]);
      }
      basis[i] = withPositiveSum(Spectra.unit(direction));
    }
    return new Subspace(basis, mixtures.energies);
  }

  /**
   * At most {@code limit} leading directions of a sample. The sample is thinned if its spectra are
   * so long that the decomposition would take minutes.
   */
  public static Subspace ofSample(double[][] rows, int limit) {
    return of(
        rows[0].length > LONG_SPECTRUM ? Spectra.spread(rows, LONG_SPECTRUM / 2) : rows, limit);
  }

  /** At most {@code limit} leading directions of rows, from the sum of their outer products. */
  public static Subspace ofScatter(double[][] scatter, int limit) {
    int size = scatter.length;
    double scale = Arrays.stream(Spectra.diagonal(scatter)).max().orElse(0);
    if (scale <= 0) {
      return new Subspace(new double[0][], new double[0]);
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    double[][] scaled = new double[size][];
    Arrays.setAll(scaled, i -> Spectra.scaled(scatter[i], 1 / scale));
    // The iteration can stall among eigenvalues that are exactly zero, and a shift leaves none.
    double shift = eigen.decompose(new DMatrixRMaj(scaled)) ? 0 : 1;
    if (shift > 0) {
      IntStream.range(0, size).forEach(i -> scaled[i][i] += shift);
      eigen = DecompositionFactory_DDRM.eig(size, true, true);
      if (!eigen.decompose(new DMatrixRMaj(scaled))) {
        throw new ArithmeticException("the symmetric eigenvalue iteration did not converge");
      }
    }
    return leading(eigen, shift, scale, limit);
  }

  private static Subspace leading(
      EigenDecomposition_F64<DMatrixRMaj> eigen, double shift, double scale, int limit) {
    int size = eigen.getNumberOfEigenvalues();
    double[] values = new double[size];
    Arrays.setAll(values, i -> scale * (eigen.getEigenvalue(i).real - shift));
    double floor = NUMERICAL_ZERO * values[Spectra.argmax(values)];
    int[] kept =
        Arrays.stream(Spectra.largest(values, limit)).filter(i -> values[i] > floor).toArray();
    double[][] basis = new double[kept.length][];
    Arrays.setAll(
        basis, i -> withPositiveSum(Objects.requireNonNull(eigen.getEigenVector(kept[i])).data));
    return new Subspace(basis, Spectra.select(values, kept));
  }

  private static double[] withPositiveSum(double[] direction) {
    return Spectra.scaled(direction, Arrays.stream(direction).sum() < 0 ? -1 : 1);
  }

  /** The number of directions. */
  public int dimension() {
    return basis.length;
  }

  /** The coordinates of a spectrum's projection. */
  public double[] coordinates(double[] spectrum) {
    return Spectra.products(basis, spectrum);
  }

  /** The coordinates of many spectra. */
  public double[][] coordinates(double[][] spectra) {
    return Products.pairwise(spectra, basis);
  }

  /** The spectrum with the given coordinates. */
  public double[] spectrum(double[] coordinates) {
    return Spectra.combine(basis, coordinates);
  }

  /** What a spectrum has beside its projection. */
  public double[] remainder(double[] spectrum) {
    return remainder(basis, spectrum);
  }

  /** What a spectrum has beside its projection on some orthonormal directions. */
  public static double[] remainder(double[][] basis, double[] spectrum) {
    double[] rest = spectrum.clone();
    for (double[] direction : basis) {
      Spectra.addScaled(rest, -Spectra.dot(direction, spectrum), direction);
    }
    return rest;
  }
}
