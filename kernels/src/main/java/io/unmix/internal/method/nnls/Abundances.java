package io.unmix.internal.method.nnls;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;

/**
 * The solutions for a block of pixels.
 *
 * @param values by pixel, then material
 * @param errors the squared norm of each pixel's residual
 */
public record Abundances(int rank, double[] values, double[] errors) {
  /** All zero, to be filled. */
  public static Abundances zero(int rank, int pixels) {
    return new Abundances(rank, new double[rank * pixels], new double[pixels]);
  }

  /** A copy of one pixel's abundances. */
  public double[] pixel(int pixel) {
    return Arrays.copyOfRange(values, pixel * rank, (pixel + 1) * rank);
  }

  /** Takes other solutions for some pixels. */
  public void replace(int[] pixels, Abundances others) {
    for (int i = 0; i < pixels.length; i++) {
      System.arraycopy(others.values, i * rank, values, pixels[i] * rank, rank);
      errors[pixels[i]] = others.errors[i];
    }
  }

  /** The squared norm of the whole block's residual. */
  public double totalError() {
    return Spectra.total(errors);
  }

  /** By pixel, one material's share of the sum of its abundances; 0 where that sum is. */
  public double[] shares(int material) {
    double[] shares = new double[errors.length];
    for (int p = 0; p < shares.length; p++) {
      double sum = 0;
      for (int at = p * rank; at < (p + 1) * rank; at++) {
        sum += values[at];
      }
      shares[p] = sum > 0 ? values[p * rank + material] / sum : 0;
    }
    return shares;
  }

  /** The number of abundances that are not zero. */
  public long nonzeros() {
    long nonzeros = 0;
    for (double value : values) {
      nonzeros += value != 0 ? 1 : 0;
    }
    return nonzeros;
  }

  /** The number of pixels that have an error and no material. */
  public int empty() {
    int empty = 0;
    for (int p = 0; p < errors.length; p++) {
      int at = p * rank;
      while (at < (p + 1) * rank && values[at] == 0) {
        at++;
      }
      empty += at == (p + 1) * rank && errors[p] > 0 ? 1 : 0;
    }
    return empty;
  }

  /** Multiplies each material's abundances by a factor. */
  public void multiply(double[] factors) {
    for (int at = 0; at < values.length; at++) {
      values[at] *= factors[at % rank];
    }
  }

  /** Rescales each pixel's abundances to add up to one, unless they are all zero. */
  public void toFractions() {
    for (int first = 0; first < values.length; first += rank) {
      double sum = 0;
      for (int at = first; at < first + rank; at++) {
        sum += values[at];
      }
      for (int at = first; sum > 0 && at < first + rank; at++) {
        values[at] /= sum;
      }
    }
  }
}
