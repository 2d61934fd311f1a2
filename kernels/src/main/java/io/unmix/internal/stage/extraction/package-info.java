/** From pixels to endmembers: the options, and the stages from the sample to the choice. */
@NullMarked
package io.unmix.internal.stage.extraction;

import org.jspecify.annotations.NullMarked;
