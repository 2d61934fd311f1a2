/** The way from pixels and settings to a model, which every front end takes. */
@NullMarked
package io.unmix.internal.recipe;

import org.jspecify.annotations.NullMarked;
