/** Undoes the compression and the shuffling that TIFF, HDF5 and Zarr have in common. */
@NullMarked
package io.unmix.internal.format.codec;

import org.jspecify.annotations.NullMarked;
