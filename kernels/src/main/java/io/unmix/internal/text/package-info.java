/** Figures, lists and paths as messages show them. */
@NullMarked
package io.unmix.internal.text;

import org.jspecify.annotations.NullMarked;
