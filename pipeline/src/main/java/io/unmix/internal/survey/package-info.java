/** First looks at a scene: which bands hold data, and samples of its pixels. */
@NullMarked
package io.unmix.internal.survey;

import org.jspecify.annotations.NullMarked;
