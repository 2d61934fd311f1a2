package io.unmix.internal.math.pixels;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;

/**
 * What partitions note on the side of a pass. A partition that is computed again, in a later pass
 * or after a failure, replaces its entry, so nothing counts twice.
 */
public interface Ledger<T extends Serializable> extends Serializable {
  /** Enters a partition's value, which it may go on changing until it ends. */
  void enter(long partition, T value);

  /** Transforms a partition's elements, and enters a value under the number of the first. */
  default <E, R> Iterator<R> keeping(
      T value, Iterator<E> elements, Function<E, Long> number, Function<E, R> step) {
    boolean[] entered = {false};
    return Streams.map(
        elements,
        element -> {
          if (!entered[0]) {
            entered[0] = true;
            enter(number.apply(element), value);
          }
          return step.apply(element);
        });
  }

  /** The entries of the passes that have ended, in the order of their partitions. */
  List<T> entries();
}
