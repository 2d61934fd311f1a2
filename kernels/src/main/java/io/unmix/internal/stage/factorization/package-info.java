/** The options and stages of the methods that fit spectra and abundances together. */
@NullMarked
package io.unmix.internal.stage.factorization;

import org.jspecify.annotations.NullMarked;
