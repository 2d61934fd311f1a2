package io.unmix.internal.method.nmf;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Holds each partition's abundances between two passes. A pass reads one key and writes another, so
 * a repeated task finds its input intact and no lineage builds up.
 */
public interface AbundanceStore extends Serializable {
  /** Keeps the blocks of one partition; returns a new key. */
  String put(List<double[][]> blocks);

  /** The blocks under a key, which the caller may change. */
  List<double[][]> get(String key);

  /** Drops everything under other keys. */
  void keepOnly(Collection<String> keys);

  /** A store for passes in this JVM, which are never repeated. */
  static AbundanceStore inMemory() {
    Map<String, List<double[][]>> held = new ConcurrentHashMap<>();
    AtomicLong count = new AtomicLong();
    return new AbundanceStore() {
      @Override
      public String put(List<double[][]> blocks) {
        String key = Long.toString(count.incrementAndGet());
        held.put(key, blocks);
        return key;
      }

      @Override
      public List<double[][]> get(String key) {
        return Objects.requireNonNull(held.get(key));
      }

      @Override
      public void keepOnly(Collection<String> keys) {
        held.keySet().retainAll(keys);
      }
    };
  }
}
