/** GeoTIFF and BigTIFF. */
@NullMarked
package io.unmix.internal.format.tiff;

import org.jspecify.annotations.NullMarked;
