/** The one exception that tells a user's mistake from a fault of ours. */
@NullMarked
package io.unmix.error;

import org.jspecify.annotations.NullMarked;
