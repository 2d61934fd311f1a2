/**
 * Uses what is known of a scene beforehand: a library, spectra from the field, some of its
 * materials, or weighed samples.
 */
@NullMarked
package io.unmix.internal.stage.known;

import org.jspecify.annotations.NullMarked;
