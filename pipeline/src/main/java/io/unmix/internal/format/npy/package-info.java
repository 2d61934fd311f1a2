/** NumPy's format for one array. */
@NullMarked
package io.unmix.internal.format.npy;

import org.jspecify.annotations.NullMarked;
