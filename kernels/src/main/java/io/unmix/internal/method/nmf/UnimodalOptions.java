package io.unmix.internal.method.nmf;

import java.io.Serializable;

/**
 * The settings of unimodal NMF.
 *
 * @param exact whether a column is fitted by isotonic regression, or else by the paper's
 *     accelerated projected gradient at each position of the peak
 * @param levels how often that search halves its grid first
 */
public record UnimodalOptions(boolean exact, int levels) implements Serializable {}
