package io.unmix.internal.method.nmf;

/** A cost over nonnegative variables whose gradient is split as {@code push - pull}. */
interface SplitObjective {
  /** The cost. */
  double value(double[] x);

  /** Adds the two nonnegative parts of the gradient to arrays of zeros. */
  void split(double[] x, double[] pull, double[] push);
}
