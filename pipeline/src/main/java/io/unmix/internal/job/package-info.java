/** Whole jobs, from the names of files to a committed result. */
@NullMarked
package io.unmix.internal.job;

import org.jspecify.annotations.NullMarked;
