package io.unmix.internal.spark;

import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Ledger;
import io.unmix.internal.math.pixels.Streams;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;

/**
 * Blocks on the executors.
 *
 * @param steps what is yet to be done to each partition of the source. Spark takes them as one,
 *     because it parses a class and serializes the closure for every operation
 */
record SparkBlocks<S, E>(Passes passes, JavaRDD<S> source, Step<Iterator<S>, Iterator<E>> steps)
    implements Blocks<E> {
  /** More partitions than this are merged in groups on the executors first. */
  private static final int DIRECT_MERGE = 128;

  private static final int MERGE_GROUPS = 64;

  @Override
  public <R> Blocks<R> mapPartitions(Step<Iterator<E>, Iterator<R>> step) {
    return new SparkBlocks<>(passes, source, joined(steps, step));
  }

  private static <A, B, C> Step<A, C> joined(Step<A, B> first, Step<B, C> second) {
    return value -> second.apply(first.apply(value));
  }

  @Override
  public <F, R> Blocks<R> zip(Blocks<F> other, Join<E, F, R> join) {
    return zip((SparkBlocks<?, F>) other, join, steps);
  }

  private <T, F, R> Blocks<R> zip(
      SparkBlocks<T, F> other, Join<E, F, R> join, Step<Iterator<S>, Iterator<E>> own) {
    Step<Iterator<T>, Iterator<F>> others = other.steps;
    return passes.blocks(
        source.zipPartitions(
            other.source,
            (first, second) -> Streams.zip(own.apply(first), others.apply(second), join)));
  }

  @Override
  public Blocks<E> keep(String name, Place place) {
    return passes.blocks(passes.keep(source.mapPartitions(steps::apply), name, place));
  }

  @Override
  public <T extends Serializable> Ledger<T> ledger() {
    return SparkLedger.on(passes.spark());
  }

  @Override
  public <T> T aggregate(Fold<E, T> fold, Merge<T> merge) {
    Step<Iterator<S>, Iterator<E>> own = steps;
    int partitions = source.getNumPartitions();
    JavaRDD<Boxed<T>> values =
        source.mapPartitionsWithIndex(
            (index, elements) ->
                List.of(new Boxed<>(index, fold.apply(own.apply(elements)))).iterator(),
            false);
    // Each task costs milliseconds, in which its slot idles. The partitions' values stay apart.
    int tasks = passes.tasksFor(partitions);
    if (partitions > tasks) {
      values = values.coalesce(tasks);
    }
    if (partitions > DIRECT_MERGE) {
      int groupSize = (partitions - 1) / MERGE_GROUPS + 1;
      values =
          values
              .groupBy(value -> value.index / groupSize, Math.min(MERGE_GROUPS, tasks))
              .values()
              .map(group -> inOrder(group, merge));
    }
    return inOrder(passes.collect(values), merge).value;
  }

  private static <T> Boxed<T> inOrder(Iterable<Boxed<T>> values, Merge<T> merge) {
    List<Boxed<T>> sorted = new ArrayList<>();
    values.forEach(sorted::add);
    sorted.sort(Comparator.comparingInt(boxed -> boxed.index));
    return new Boxed<>(
        sorted.get(0).index, sorted.stream().map(boxed -> boxed.value).reduce(merge).orElseThrow());
  }
}
