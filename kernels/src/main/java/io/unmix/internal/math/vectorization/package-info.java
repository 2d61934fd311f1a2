/** The hot loops, once with the Vector API and once plain. The API appears nowhere else. */
@NullMarked
package io.unmix.internal.math.vectorization;

import org.jspecify.annotations.NullMarked;
