package io.unmix.internal.abundance;

import io.unmix.internal.nnls.Abundances;

/**
 * The abundances of consecutive pixels.
 *
 * @param energy the squared norm of the valid pixels
 * @param unproven the valid pixels whose solution is not proven optimal
 */
public record SolvedBlock(
    long firstPixel, boolean[] valid, Abundances abundances, double energy, int unproven) {}
