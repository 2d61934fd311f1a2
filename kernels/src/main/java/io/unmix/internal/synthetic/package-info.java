/** Scenes of known composition. */
@NullMarked
package io.unmix.internal.synthetic;

import org.jspecify.annotations.NullMarked;
