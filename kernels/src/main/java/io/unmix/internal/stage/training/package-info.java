/** The pixels of known fractions that a map is learned from, and the options that name them. */
@NullMarked
package io.unmix.internal.stage.training;

import org.jspecify.annotations.NullMarked;
