/**
 * Points and polygons on the pixels of an image: areas of interest, training spectra and areas by
 * zone.
 */
@NullMarked
package io.unmix.internal.zones;

import org.jspecify.annotations.NullMarked;
