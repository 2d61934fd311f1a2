package io.unmix.internal.summary;

import io.unmix.diagnostics.Diagnostics;

/** The abundances of a job. */
public record Solution(double relativeErrorPercent, long nonzeros, Diagnostics diagnostics) {}
