package io.unmix.internal.stage.extraction;

import io.unmix.internal.method.h2nmf.Centroids;
import io.unmix.internal.method.rank.RankEstimate;
import io.unmix.internal.stage.screening.ScreenedPixels;
import org.jspecify.annotations.Nullable;

/**
 * The endmembers found in an image.
 *
 * @param spectra one per row
 * @param estimate the evidence for their number, if it was estimated
 * @param centroids the clusters that they were chosen from, if there were any
 * @param outlierPixels the pixels that were not allowed to become a material
 * @param screen what was kept from shaping them, if the image was screened
 * @param watch for the final pass, if the clusters hold only a share of the image
 */
public record Extracted(
    double[][] spectra,
    @Nullable RankEstimate estimate,
    @Nullable Centroids centroids,
    long outlierPixels,
    ScreenedPixels.@Nullable Findings screen,
    @Nullable MisfitWatch watch) {}
