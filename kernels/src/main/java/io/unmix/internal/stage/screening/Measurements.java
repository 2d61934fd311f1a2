package io.unmix.internal.stage.screening;

import io.unmix.internal.math.pixels.Ledger;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.option.Spelling;

/** Pixels as their source gives them, of which {@link Validity} tells the valid ones. */
public interface Measurements extends Pixels {
  /** As the latest pass over each partition has met them. */
  Ledger<Gaps> gaps();

  /** What counts as fill. */
  Fill fill();

  /** These pixels under another rule and on some of their bands, with no gaps known. */
  Measurements read(Fill fill, int[] bands);

  /** How messages name options. */
  Spelling spelling();

  /** Whether a band may be left out for its gaps. */
  default boolean mayLoseBands() {
    return true;
  }

  /** Whether they lie on a map, where zeros are the margin of a footprint. */
  default boolean onMap() {
    return false;
  }
}
