/** Keeps the fill, the gaps and the defects of an image out of its endmembers and its maps. */
@NullMarked
package io.unmix.internal.stage.screening;

import org.jspecify.annotations.NullMarked;
