/** The output directory: its files, and the commit that makes them appear together. */
@NullMarked
package io.unmix.internal.result;

import org.jspecify.annotations.NullMarked;
