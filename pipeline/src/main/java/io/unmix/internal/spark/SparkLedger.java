package io.unmix.internal.spark;

import io.unmix.internal.math.pixels.Ledger;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.AccumulatorV2;

/** A ledger whose entries travel to the driver with the results of their tasks. */
final class SparkLedger<T extends Serializable> extends AccumulatorV2<Map<Long, T>, Map<Long, T>>
    implements Ledger<T> {
  private static final long serialVersionUID = 1;

  private final Map<Long, T> values = new TreeMap<>();

  static <T extends Serializable> Ledger<T> on(JavaSparkContext spark) {
    SparkLedger<T> ledger = new SparkLedger<>();
    spark.sc().register(ledger);
    return ledger;
  }

  @Override
  public void enter(long partition, T value) {
    add(Map.of(partition, value));
  }

  @Override
  public List<T> entries() {
    return List.copyOf(value().values());
  }

  @Override
  public synchronized void add(Map<Long, T> entries) {
    values.putAll(entries);
  }

  @Override
  public synchronized Map<Long, T> value() {
    return new TreeMap<>(values);
  }

  @Override
  public void merge(AccumulatorV2<Map<Long, T>, Map<Long, T>> other) {
    add(other.value());
  }

  @Override
  public synchronized boolean isZero() {
    return values.isEmpty();
  }

  @Override
  public SparkLedger<T> copy() {
    SparkLedger<T> copy = new SparkLedger<>();
    copy.add(value());
    return copy;
  }

  @Override
  public synchronized void reset() {
    values.clear();
  }
}
