package io.unmix.internal.job;

import io.unmix.error.BadInputException;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.library.Library;

/** Where a job's endmembers come from. */
public sealed interface Materials {
  /** They are found in the image. */
  record Found(ExtractionOptions options) implements Materials {}

  /** They are left to a factorization, which draws its start at random. */
  record Drawn(int rank) implements Materials {}

  /** They are read from a library and multiplied by {@code scale}. */
  record Known(Library library, double scale) implements Materials {
    /** Refuses a scale that is not positive. */
    public Known {
      if (!(scale >= 1e-30 && scale <= 1e30)) {
        throw new BadInputException("--endmember-scale must be a positive number, got " + scale);
      }
    }
  }
}
