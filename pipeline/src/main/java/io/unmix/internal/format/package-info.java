/** Recognizing a file's format. A new format is registered here and nowhere else. */
@NullMarked
package io.unmix.internal.format;

import org.jspecify.annotations.NullMarked;
