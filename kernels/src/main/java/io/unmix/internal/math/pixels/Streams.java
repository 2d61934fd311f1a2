package io.unmix.internal.math.pixels;

import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Lazy views of the iterators over a partition. */
public final class Streams {
  private Streams() {}

  /** The remaining elements as a sequential stream. */
  public static <T> Stream<T> of(Iterator<T> elements) {
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(elements, Spliterator.ORDERED), false);
  }

  /** The elements transformed one at a time, each when it is asked for. */
  public static <T, R> Iterator<R> map(Iterator<T> elements, Function<T, R> transform) {
    return of(elements).map(transform).iterator();
  }

  /** The elements of two iterators of one length, combined in pairs. */
  public static <A, B, R> Iterator<R> zip(
      Iterator<A> first, Iterator<B> second, BiFunction<A, B, R> join) {
    return map(first, element -> join.apply(element, second.next()));
  }

  /** Adds a later partition's elements to a list that may be changed; returns that. */
  public static <T> List<T> append(List<T> earlier, List<T> later) {
    earlier.addAll(later);
    return earlier;
  }

  /** Two lists as a new one. */
  public static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
