/** Factorizations that fit the spectra and the abundances together. */
@NullMarked
package io.unmix.internal.nmf;

import org.jspecify.annotations.NullMarked;
