/** Known spectra, and fitting them to the bands of an image. */
@NullMarked
package io.unmix.internal.library;

import org.jspecify.annotations.NullMarked;
