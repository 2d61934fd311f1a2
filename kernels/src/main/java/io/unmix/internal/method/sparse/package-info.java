/** Pareto fronts of error against the number of materials, one per pixel. */
@NullMarked
package io.unmix.internal.method.sparse;

import org.jspecify.annotations.NullMarked;
