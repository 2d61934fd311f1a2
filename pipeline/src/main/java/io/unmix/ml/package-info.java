/** Unmixing as a stage of Spark ML pipelines. */
@NullMarked
package io.unmix.ml;

import org.jspecify.annotations.NullMarked;
