/** Running passes over a scene on Spark, in a fixed order and with progress. */
@NullMarked
package io.unmix.internal.spark;

import org.jspecify.annotations.NullMarked;
