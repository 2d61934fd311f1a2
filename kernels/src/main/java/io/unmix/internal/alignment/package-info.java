/** Brings the spectra of a library or a model to the bands of an image. */
@NullMarked
package io.unmix.internal.alignment;

import org.jspecify.annotations.NullMarked;
