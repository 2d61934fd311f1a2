package io.unmix.internal.math.pixels;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Partitions in this JVM, which the common pool works through. */
public record LocalBlocks<E>(int partitions, IntFunction<Iterator<E>> source) implements Blocks<E> {
  private static final int BLOCK_ROWS = 1024;
  private static final int MOST_PARTITIONS = 32;

  /** Divides rows into blocks, each of which is made from its first row's number and its rows. */
  public static <E> LocalBlocks<E> ofRows(double[][] rows, Join<Long, double[][], E> block) {
    int blocks = (rows.length - 1) / BLOCK_ROWS + 1;
    int perPartition = (blocks - 1) / MOST_PARTITIONS + 1;
    List<List<E>> partitions = new ArrayList<>();
    for (int index = 0; index < blocks; index++) {
      if (index % perPartition == 0) {
        partitions.add(new ArrayList<>());
      }
      int first = index * BLOCK_ROWS;
      double[][] some = Arrays.copyOfRange(rows, first, Math.min(rows.length, first + BLOCK_ROWS));
      partitions.get(partitions.size() - 1).add(block.apply((long) first, some));
    }
    return of(partitions);
  }

  /** Partitions that are held in memory. */
  public static <E> LocalBlocks<E> of(List<List<E>> partitions) {
    return new LocalBlocks<>(partitions.size(), index -> partitions.get(index).iterator());
  }

  @Override
  public <R> Blocks<R> mapPartitions(Step<Iterator<E>, Iterator<R>> step) {
    return new LocalBlocks<>(partitions, index -> step.apply(source.apply(index)));
  }

  @Override
  public <F, R> Blocks<R> zip(Blocks<F> other, Join<E, F, R> join) {
    return new LocalBlocks<>(
        partitions,
        index ->
            Streams.zip(source.apply(index), ((LocalBlocks<F>) other).source.apply(index), join));
  }

  @Override
  public Blocks<E> keep(String name, Place place) {
    return gather(this);
  }

  @Override
  public <T extends Serializable> Ledger<T> ledger() {
    return new LocalLedger<T>(new ConcurrentSkipListMap<>());
  }

  private record LocalLedger<T extends Serializable>(Map<Long, T> values) implements Ledger<T> {
    @Override
    public void enter(long partition, T value) {
      values.put(partition, value);
    }

    @Override
    public List<T> entries() {
      return List.copyOf(values.values());
    }
  }

  /** Brings any sequence into this JVM, in the same partitions. */
  public static <E> LocalBlocks<E> gather(Blocks<E> blocks) {
    return of(
        blocks.<List<List<E>>>aggregate(
            elements -> new ArrayList<>(List.of(Streams.of(elements).toList())), Streams::append));
  }

  @Override
  public <T> T aggregate(Fold<E, T> fold, Merge<T> merge) {

    return IntStream.range(0, partitions)
        .parallel()
        .mapToObj(
            index -> {
              try {
                return fold.apply(source.apply(index));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            })
        .toList()
        .stream()
        .reduce(merge)
        .orElseThrow();
  }
}
