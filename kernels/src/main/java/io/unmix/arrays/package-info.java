/**
 * The methods on plain arrays in one JVM, without Spark. Spectra and pixels are rows. Settings
 * carry the names and defaults of the command line's flags, and a bad one throws {@link
 * io.unmix.error.BadInputException}. The builders are not thread-safe.
 */
@NullMarked
package io.unmix.arrays;

import org.jspecify.annotations.NullMarked;
