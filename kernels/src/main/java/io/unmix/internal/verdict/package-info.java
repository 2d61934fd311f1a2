/** Checks of a finished fit that ask whether the spectra suit the image. */
@NullMarked
package io.unmix.internal.verdict;

import org.jspecify.annotations.NullMarked;
