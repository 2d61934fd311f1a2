package io.unmix.internal.method.nmf;

/** How the split-gradient method measures a misfit. */
public enum Cost {
  /** Half the squared error: for noise of one strength. */
  FROBENIUS,
  /** The Kullback-Leibler divergence: for counts. */
  KL
}
