package io.unmix.internal.math.vectorization;

/**
 * The weights and inverse pivots, as {@link Lanes#extend} takes them, for adding to a support the
 * first of a walk's last two atoms, the second, and the second after the first.
 */
public record LastAtoms(
    double[] firstWeights,
    double firstInverse,
    double[] secondWeights,
    double secondInverse,
    double[] bothWeights,
    double bothInverse) {}
