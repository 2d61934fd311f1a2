/** Passes over blocks of pixels, stated once for arrays in one JVM and for Spark. */
@NullMarked
package io.unmix.internal.math.pixels;

import org.jspecify.annotations.NullMarked;
