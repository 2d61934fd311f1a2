/** Readers of points and polygons. */
@NullMarked
package io.unmix.internal.format.vector;

import org.jspecify.annotations.NullMarked;
