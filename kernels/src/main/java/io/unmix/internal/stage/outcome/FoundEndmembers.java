package io.unmix.internal.stage.outcome;

import io.unmix.diagnostics.Notice;
import java.util.List;

/**
 * The outcome of the stages that find endmembers, which a checkpoint keeps and a batch can share.
 *
 * @param spectra one per row
 * @param notices those of these stages
 */
public record FoundEndmembers(double[][] spectra, StageReports reports, List<Notice> notices) {}
