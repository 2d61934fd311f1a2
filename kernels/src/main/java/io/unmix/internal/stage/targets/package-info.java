/** The passes that look for targets, and what they find. */
@NullMarked
package io.unmix.internal.stage.targets;

import org.jspecify.annotations.NullMarked;
