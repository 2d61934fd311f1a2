package io.unmix.internal.result;

/**
 * What a run may do with an output directory that is not empty.
 *
 * @param overwrite replace an earlier result
 * @param resume keep a finished result of the same job, and reuse the stages of an unfinished one
 * @param acceptance the verdicts with which it delivers its own
 */
public record Rerun(boolean overwrite, boolean resume, Acceptance acceptance) {}
