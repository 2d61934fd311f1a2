package io.unmix.internal.method.salmon;

import java.io.Serializable;
import java.util.Iterator;

/** All fronts of an image, wherever they are held. Each call is one pass over them. */
public interface FrontSource {
  /** A pass that folds blocks into a value, on whichever machine holds them. */
  interface Scan<T extends Serializable> extends Serializable {
    /** Folds one partition's blocks, which come in the order of their pixels. */
    T fold(Iterator<FrontBlock> blocks);

    /** Combines the values of two partitions, the earlier one first. */
    T merge(T earlier, T later);
  }

  /** Runs the pass and merges the partitions' values in their order. */
  <T extends Serializable> T scan(Scan<T> scan);
}
