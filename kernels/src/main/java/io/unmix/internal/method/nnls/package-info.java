/** Nonnegative least squares on a Gram matrix, and the dictionary that supplies it. */
@NullMarked
package io.unmix.internal.method.nnls;

import org.jspecify.annotations.NullMarked;
