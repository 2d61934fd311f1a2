/** Learns the fractions of classes from pixels in which they are known, and says how well. */
@NullMarked
package io.unmix.internal.method.learning;

import org.jspecify.annotations.NullMarked;
