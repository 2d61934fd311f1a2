/** Salmon's matrix-wise choice of one point on each pixel's front. */
@NullMarked
package io.unmix.internal.method.salmon;

import org.jspecify.annotations.NullMarked;
