/** Compares a stored result with reference spectra and abundances. */
@NullMarked
package io.unmix.internal.evaluation;

import org.jspecify.annotations.NullMarked;
