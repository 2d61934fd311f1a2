package io.unmix.internal.spark;

import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Lazy views of the iterators that Spark hands to a task. */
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
}
