/** Endmembers as the corners of the smallest simplex around the pixels. */
@NullMarked
package io.unmix.internal.method.minvolume;

import org.jspecify.annotations.NullMarked;
