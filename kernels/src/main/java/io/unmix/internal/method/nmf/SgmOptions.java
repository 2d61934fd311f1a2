package io.unmix.internal.method.nmf;

import java.io.Serializable;

/**
 * The settings of the split-gradient method. Both weights are free of the data's scale and size.
 *
 * @param armijo whether to search for a step that lowers the cost, or take the multiplicative one
 * @param flux whether each spectrum adds up to one, and each pixel's abundances to its bands' sum
 * @param smoothness the weight of the spectra's roughness
 * @param sparsity the weight of Hoyer's penalty on the abundances
 */
public record SgmOptions(
    Cost cost,
    boolean armijo,
    boolean flux,
    double smoothness,
    Roughness roughness,
    double sparsity)
    implements Serializable {}
