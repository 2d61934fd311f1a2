/** What the stages of a fit report about their work. */
@NullMarked
package io.unmix.internal.evidence;

import org.jspecify.annotations.NullMarked;
