/** What the stages of a fit report about their work. */
@NullMarked
package io.unmix.internal.stage.outcome;

import org.jspecify.annotations.NullMarked;
