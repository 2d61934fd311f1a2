/** Map grids and coordinate systems, and their forms in ENVI headers and GeoTIFF fields. */
@NullMarked
package io.unmix.internal.georef;

import org.jspecify.annotations.NullMarked;
