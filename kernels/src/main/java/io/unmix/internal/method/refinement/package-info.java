/** Improves an extractor's choice among the clusters of an image. */
@NullMarked
package io.unmix.internal.method.refinement;

import org.jspecify.annotations.NullMarked;
