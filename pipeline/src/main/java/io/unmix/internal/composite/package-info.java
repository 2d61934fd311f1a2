/** Finished results on one grid, and each pixel's medoid among them. */
@NullMarked
package io.unmix.internal.composite;

import org.jspecify.annotations.NullMarked;
