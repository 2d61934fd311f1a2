/** Factorizations that fit the spectra and the abundances together. */
@NullMarked
package io.unmix.internal.method.nmf;

import org.jspecify.annotations.NullMarked;
