/** The extractors that take pure pixels for endmembers: SPA, VCA, SNPA, XRAY and Brassens. */
@NullMarked
package io.unmix.internal.method.purepixel;

import org.jspecify.annotations.NullMarked;
