package io.unmix.internal.method.sparse;

import io.unmix.internal.method.nnls.Dictionary;

/**
 * Nonnegative orthogonal matching pursuit (Nadisic's thesis, section 4.2.1).
 *
 * <p>It adds the atom that correlates best with the residual and solves NNLS on the support, until
 * no atom helps. The support can shrink on the way, so the front keeps the best iterate of each
 * size. It costs one NNLS per pixel and proves nothing: prefer it to {@link Arborescent} only when
 * the dictionary is too large for an exact search.
 */
public final class Nnomp extends PixelSearch {
  /** Creates a solver for one thread. */
  public Nnomp(Dictionary dictionary, SizeRange sizes) {
    super(dictionary, sizes);
  }

  @Override
  boolean search() {
    pursue(farthestSize());
    offerWithoutDust();
    return false;
  }
}
