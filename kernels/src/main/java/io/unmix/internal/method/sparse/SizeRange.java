package io.unmix.internal.method.sparse;

import io.unmix.internal.method.nnls.Dictionary;
import java.io.Serializable;

/**
 * The part of each front that is wanted.
 *
 * @param min points below this size may be left suboptimal
 * @param max no point is larger
 */
public record SizeRange(int min, int max) implements Serializable {
  /** Checks the range. */
  public SizeRange {
    if (min < 1 || max < min) {
      throw new IllegalArgumentException("need 1 <= min <= max, got " + min + " and " + max);
    }
  }

  /** The range with both ends limited to the largest support that can be optimal. */
  public SizeRange within(Dictionary dictionary) {
    int largest = dictionary.largestSupport();
    return new SizeRange(Math.min(min, largest), Math.min(max, largest));
  }
}
