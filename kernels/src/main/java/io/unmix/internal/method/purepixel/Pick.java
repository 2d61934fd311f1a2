package io.unmix.internal.method.purepixel;

import io.unmix.internal.math.pixels.Leaders;
import java.util.List;

/**
 * An endmember that an extractor chose.
 *
 * @param candidate its place among candidates that are their own sample, as centroids are; {@link
 *     #BLEND} if it was made of several
 */
public record Pick(double[] spectrum, long candidate) {
  static final long BLEND = -1;

  static Pick of(Leaders.Leader leader) {
    return new Pick(leader.spectrum(), leader.pixel());
  }

  /** One candidate as it is, or the aggregate of several. */
  static Pick of(List<Leaders.Leader> leaders, double[] aggregate) {
    return new Pick(aggregate, leaders.size() == 1 ? leaders.get(0).pixel() : BLEND);
  }

  public static double[][] spectra(List<Pick> picks) {
    return picks.stream().map(Pick::spectrum).toArray(double[][]::new);
  }
}
