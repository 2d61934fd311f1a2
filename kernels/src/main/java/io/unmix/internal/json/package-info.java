/** The one JSON mapper. */
@NullMarked
package io.unmix.internal.json;

import org.jspecify.annotations.NullMarked;
