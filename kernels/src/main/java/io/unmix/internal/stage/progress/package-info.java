/** Announces and times the stages of a job, and keeps its notices. */
@NullMarked
package io.unmix.internal.stage.progress;

import org.jspecify.annotations.NullMarked;
