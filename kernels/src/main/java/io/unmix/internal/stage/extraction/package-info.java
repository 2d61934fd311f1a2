/** From pixels to endmembers: their number, the preselection and each extractor's passes. */
@NullMarked
package io.unmix.internal.stage.extraction;

import org.jspecify.annotations.NullMarked;
