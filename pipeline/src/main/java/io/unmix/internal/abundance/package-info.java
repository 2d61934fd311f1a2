/** Solving for abundances: fronts on the executors, then the driver's selection. */
@NullMarked
package io.unmix.internal.abundance;

import org.jspecify.annotations.NullMarked;
