/** Estimates the number of materials. */
@NullMarked
package io.unmix.internal.method.rank;

import org.jspecify.annotations.NullMarked;
