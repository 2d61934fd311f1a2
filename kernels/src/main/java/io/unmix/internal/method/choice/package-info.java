/** Finds which spectra of a library a scene holds. */
@NullMarked
package io.unmix.internal.method.choice;

import org.jspecify.annotations.NullMarked;
