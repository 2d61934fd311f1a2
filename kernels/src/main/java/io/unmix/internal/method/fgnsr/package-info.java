/** Choosing the materials' spectra among the clusters of an image. */
@NullMarked
package io.unmix.internal.method.fgnsr;

import org.jspecify.annotations.NullMarked;
