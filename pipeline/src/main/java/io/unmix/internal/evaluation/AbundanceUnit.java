package io.unmix.internal.evaluation;

/**
 * What some abundances are measured in, as far as their values show it.
 *
 * @param fractions whether nearly all pixels add up to one
 * @param largest the largest abundance
 */
public record AbundanceUnit(boolean fractions, double largest) {}
