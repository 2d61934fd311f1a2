package io.unmix.internal.method.sparse;

import io.unmix.internal.method.nnls.Dictionary;

/**
 * Fronts by local search, for dictionaries that are too large for {@link Arborescent}.
 *
 * <p>NNOMP runs until a further atom only fits noise. From there the atom that costs least is
 * dropped, again and again, and at each small size atoms are exchanged one at a time while the
 * error falls. Going backwards matters among similar spectra: a greedy search starts with a
 * compromise between the true ones, and never gets rid of it. It proves nothing.
 */
public final class SwapFronts extends PixelSearch {
  /** Exchanges cost the cube of the size, and gain little in a support that fits noise anyway. */
  private static final int LARGEST_EXCHANGED = 8;

  /** Exchanges start this many atoms above the largest size that is wanted. */
  private static final int RUN_UP = 1;

  private static final int MOST_EXCHANGES = 20;

  /** The pursuit ends once this many steps in a row gain under {@link #SMALL_GAIN} of the error. */
  private static final int IDLE_STEPS = 3;

  private static final double SMALL_GAIN = 0.002;

  private final Support support;

  /** Creates a solver for one thread. */
  public SwapFronts(Dictionary dictionary, SizeRange sizes) {
    super(dictionary, sizes);
    support = new Support(problem);
  }

  @Override
  boolean search() {
    // A front that ends at plain NNLS needs the whole pursuit.
    boolean whole = sizes.max() > LARGEST_EXCHANGED;
    int idle = 0;
    for (int step = nnls.stepLimit(); step > 0 && (whole || idle < IDLE_STEPS); step--) {
      double before = nnls.objective();
      if (!pursueOnce()) {
        break;
      }
      idle =
          nnls.size() > sizes.max() && nnls.objective() > (1 - SMALL_GAIN) * before ? idle + 1 : 0;
    }
    offerWithoutDust();
    boolean sound = support.start(nnls);
    while (sound && support.size() > sizes.min()) {
      sound = support.dropCheapest();
      int size = support.size();
      if (sound
          && (size <= Math.min(LARGEST_EXCHANGED, sizes.max() + RUN_UP) || size == sizes.min())) {
        for (int step = 0; step < MOST_EXCHANGES && support.exchange(tie()); step++) {
          offerSupport();
        }
      }
      offerSupport();
    }
    return false;
  }

  private void offerSupport() {
    int size = support.size();
    if (size > 0 && size <= sizes.max() && support.objective() < best[size]) {
      nnls.solveOn(support.atoms(), size);
      offer();
    }
  }
}
