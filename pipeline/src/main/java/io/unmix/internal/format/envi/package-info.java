/** ENVI images and spectral libraries: a text header beside a flat binary file. */
@NullMarked
package io.unmix.internal.format.envi;

import org.jspecify.annotations.NullMarked;
