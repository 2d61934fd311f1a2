package io.unmix.internal.stage.screening;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;

/** Counts of the saturated and the repaired pixels, and the bands that were repaired. */
public final class Defects implements Serializable {
  private static final long serialVersionUID = 1;

  long saturated;
  long repaired;
  final BitSet faultyBands = new BitSet();

  /** Counts a pixel, if it was repaired in any band. */
  void addRepair(int[] bands) {
    repaired += bands.length > 0 ? 1 : 0;
    Arrays.stream(bands).forEach(faultyBands::set);
  }

  Defects plus(Defects other) {
    Defects both = new Defects();
    both.saturated = saturated + other.saturated;
    both.repaired = repaired + other.repaired;
    both.faultyBands.or(faultyBands);
    both.faultyBands.or(other.faultyBands);
    return both;
  }
}
