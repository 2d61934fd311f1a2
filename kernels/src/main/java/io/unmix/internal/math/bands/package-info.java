/** Where bands lie in the spectrum, and how spectra move from one set of bands to another. */
@NullMarked
package io.unmix.internal.math.bands;

import org.jspecify.annotations.NullMarked;
