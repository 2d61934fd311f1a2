package io.unmix.internal.abundance;

import io.unmix.internal.nnls.Abundances;
import io.unmix.internal.nnls.Correlations;
import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.scene.PixelBlock;
import io.unmix.internal.vectorization.Lanes;
import io.unmix.internal.vectorization.Vectorization;
import java.io.Serializable;
import java.util.Arrays;

/** A block of pixels reduced to what the solvers need. */
record CorrelatedBlock(long firstPixel, Correlations correlations) implements Serializable {
  static CorrelatedBlock of(PixelBlock block, Dictionary dictionary) {
    Lanes lanes = Vectorization.chosen().lanes();
    return new CorrelatedBlock(
        block.firstPixel(), dictionary.correlate(lanes, block.planes(), block.valid()));
  }

  SolvedBlock solved(Abundances abundances, int unproven) {
    return new SolvedBlock(firstPixel, correlations.valid(), abundances, energy(), unproven);
  }

  double energy() {
    return Arrays.stream(correlations.energies()).sum();
  }
}
