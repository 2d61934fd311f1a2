package io.unmix.internal.math.pixels;

import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/** A lazy sequence in partitions, wherever they are held. Only {@link #aggregate} computes. */
public interface Blocks<E> {
  /** A function that can be sent to the data. */
  interface Step<A, B> extends Function<A, B>, Serializable {}

  /** A function of two arguments that can be sent to the data. */
  interface Join<A, B, R> extends BiFunction<A, B, R>, Serializable {}

  /** Reduces one partition's elements to a value. */
  interface Fold<E, T> extends Serializable {
    /** The value of a partition. */
    T apply(Iterator<E> elements) throws IOException;
  }

  /** Combines the values of two partitions, the earlier one first. It may change that one. */
  interface Merge<T> extends BinaryOperator<T>, Serializable {}

  /** Transforms each partition as a whole, so that its elements can share working memory. */
  <R> Blocks<R> mapPartitions(Step<Iterator<E>, Iterator<R>> step);

  /** Pairs the elements with those of a sequence that has the same origin. */
  <F, R> Blocks<R> zip(Blocks<F> other, Join<E, F, R> join);

  /** Where elements wait for later passes. */
  enum Place {
    /** What does not fit is computed again. */
    MEMORY,
    MEMORY_THEN_DISK,
    DISK
  }

  /** Caches the elements in a place, so that later passes need not compute them again. */
  Blocks<E> keep(String name, Place place);

  /** Folds each partition, and merges the values in an order that the machines have no say in. */
  <T> T aggregate(Fold<E, T> fold, Merge<T> merge);

  /** A new ledger that steps on these blocks can write to. */
  <T extends Serializable> Ledger<T> ledger();

  /** Transforms each element. */
  default <R> Blocks<R> map(Step<E, R> step) {
    return mapPartitions(elements -> Streams.map(elements, step));
  }

  /**
   * Merges all elements in their order, starting each partition from a value that never changes.
   */
  default E reduce(E identity, Merge<E> merge) {
    return aggregate(elements -> Streams.of(elements).reduce(identity, merge), merge);
  }
}
