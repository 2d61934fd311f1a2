/** Parquet tables with one row per pixel. */
@NullMarked
package io.unmix.internal.format.parquet;

import org.jspecify.annotations.NullMarked;
