/** Arrays without a fixed meaning of their axes, and uncompressed arrays in files. */
@NullMarked
package io.unmix.internal.format.array;

import org.jspecify.annotations.NullMarked;
