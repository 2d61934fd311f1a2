/**
 * The way from pixels and settings to a model, which every front end takes: one class for each
 * task, and one for each source of materials.
 */
@NullMarked
package io.unmix.internal.recipe;

import org.jspecify.annotations.NullMarked;
