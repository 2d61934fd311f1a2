/** Finds known targets, also smaller than a pixel, against an unknown background. */
@NullMarked
package io.unmix.internal.method.detection;

import org.jspecify.annotations.NullMarked;
