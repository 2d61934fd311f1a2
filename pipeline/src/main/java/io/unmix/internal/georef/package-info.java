/** Map grids and coordinate systems, and their forms in ENVI, GeoTIFF and CF's attributes. */
@NullMarked
package io.unmix.internal.georef;

import org.jspecify.annotations.NullMarked;
