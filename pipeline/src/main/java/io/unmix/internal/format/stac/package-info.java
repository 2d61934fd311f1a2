/** What the Items of a SpatioTemporal Asset Catalog (STAC) say, in its versions 1.0 and 1.1. */
@NullMarked
package io.unmix.internal.format.stac;

import org.jspecify.annotations.NullMarked;
