/** HDF5, and netCDF-4 and MAT v7.3, which are built on it. */
@NullMarked
package io.unmix.internal.format.hdf;

import org.jspecify.annotations.NullMarked;
