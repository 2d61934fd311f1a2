package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * A least-squares fit from which bands are left out one by one. Leaving a band out is the same as
 * adding its unit vector to the directions, so each step is one of Gram-Schmidt.
 */
final class Omission {
  private final double[][] basis;
  private final double[] residual;

  /** By band, the squared distance of its unit vector from all directions so far. */
  private final double[] freedom;

  private final int[] bands;
  private final double[][] added;
  private final double[] amounts;
  private int count;

  /** Takes orthonormal directions and a pixel's residual from them, which it goes on to update. */
  Omission(double[][] basis, double[] residual, int most) {
    this.basis = basis;
    this.residual = residual;
    freedom = Spectra.filled(residual.length, 1);
    Arrays.stream(basis).forEach(this::constrain);
    bands = new int[most];
    added = new double[most][];
    amounts = new double[most];
  }

  private void constrain(double[] direction) {
    for (int band = 0; band < freedom.length; band++) {
      freedom[band] -= direction[band] * direction[band];
    }
  }

  /** Leaves out the band that lowers the error most, among those with some freedom; if it can. */
  boolean leaveOutWorst(double leastFreedom) {
    double[] gains = new double[freedom.length];
    Arrays.setAll(
        gains, b -> freedom[b] < leastFreedom ? 0 : residual[b] * residual[b] / freedom[b]);
    int worst = Spectra.argmax(gains);
    if (count == bands.length || gains[worst] == 0) {
      return false;
    }
    double[] own = new double[freedom.length];
    own[worst] = 1;
    Stream.concat(Arrays.stream(basis), Arrays.stream(added, 0, count))
        .forEach(direction -> Spectra.addScaled(own, -direction[worst], direction));
    bands[count] = worst;
    added[count] = Spectra.unit(own);
    amounts[count] = Spectra.dot(added[count], residual);
    Spectra.addScaled(residual, -amounts[count], added[count]);
    constrain(added[count++]);
    return true;
  }

  /** By band, how far a value that is left out lies above the fit; zero for the others. */
  double[] excess() {
    double[] excess = new double[freedom.length];
    for (int i = count - 1; i >= 0; i--) {
      excess[bands[i]] = (amounts[i] - Spectra.dot(added[i], excess)) / added[i][bands[i]];
    }
    return excess;
  }
}
