/** Maps reflectance to a quantity in which materials mix linearly. */
@NullMarked
package io.unmix.internal.stage.transform;

import org.jspecify.annotations.NullMarked;
