/** What a fit has learned, as one value that can be stored and applied to other pixels. */
@NullMarked
package io.unmix.internal.model;

import org.jspecify.annotations.NullMarked;
