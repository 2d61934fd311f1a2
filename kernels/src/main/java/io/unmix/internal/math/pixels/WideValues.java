package io.unmix.internal.math.pixels;

import io.unmix.internal.math.linalg.Extremes;
import io.unmix.internal.math.linalg.LabelSums;
import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import java.io.Serializable;

/** Values that are held as doubles, one plane per band. */
public record WideValues(double[][] all) implements BandValues, Serializable {
  @Override
  public int bands() {
    return all.length;
  }

  @Override
  public double at(int band, int pixel) {
    return all[band][pixel];
  }

  @Override
  public double[] spectrum(int pixel) {
    return Spectra.column(all, pixel);
  }

  @Override
  public double[][] planes(boolean[] valid) {
    for (int p = 0; p < valid.length; p++) {
      for (int band = 0; !valid[p] && band < all.length; band++) {
        if (all[band][p] != 0) {
          double[][] copy = Spectra.map(all, double[]::clone);
          Planes.zero(copy, valid);
          return copy;
        }
      }
    }
    return all;
  }

  @Override
  public double[][] project(double[][] directions, boolean[] valid, double[] energies) {
    return Planes.project(directions, all, valid.length, energies);
  }

  @Override
  public Extremes extremes(boolean[] valid) {
    return Extremes.of(all, valid.length);
  }

  @Override
  public void addSums(int[] labels, LabelSums sums) {
    for (int band = 0; band < all.length; band++) {
      sums.add(band, all[band], labels);
    }
  }

  @Override
  public BandValues on(int[] places) {
    return new WideValues(Spectra.select(all, places));
  }

  @Override
  public BandValues silenced(int[] places) {
    double[][] quiet = all.clone();
    for (int band : places) {
      quiet[band] = new double[all[band].length];
    }
    return new WideValues(quiet);
  }
}
