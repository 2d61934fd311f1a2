/** Keeps the credentials in a path out of all that Unmix prints and stores. */
@NullMarked
package io.unmix.internal.secret;

import org.jspecify.annotations.NullMarked;
