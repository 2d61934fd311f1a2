/**
 * Small dense linear algebra. A set of spectra is a {@code double[][]} with one spectrum per row.
 */
@NullMarked
package io.unmix.internal.math.linalg;

import org.jspecify.annotations.NullMarked;
