package io.unmix.internal.stage.targets;

import java.util.List;

/** What the search for each target has found. */
public record Detections(List<Target> targets) {
  /**
   * One target's best pixel.
   *
   * @param deviations its fraction in standard deviations of the background's
   * @param standsOut whether the background is unlikely to give such a pixel
   */
  public record Target(
      String name, double score, double fraction, double deviations, boolean standsOut) {}

  /** By target, its local peaks, best first. */
  public record Peaks(List<List<Peak>> byTarget) {}

  /**
   * A pixel that scores higher than its eight neighbours.
   *
   * @param spectrum as it was measured; empty for all but the best few
   */
  public record Peak(long pixel, double score, double fraction, double[] spectrum) {}
}
