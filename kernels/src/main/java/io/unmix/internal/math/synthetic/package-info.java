/** Scenes of known composition. */
@NullMarked
package io.unmix.internal.math.synthetic;

import org.jspecify.annotations.NullMarked;
