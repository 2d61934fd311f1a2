package io.unmix.internal.storage;

import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;

/** The values that were used last, by key, for as long as the heap has room for them. */
public final class SoftCache {
  private final int most;

  /** From the least recently used on. */
  private final Map<Object, SoftReference<Object>> values = new LinkedHashMap<>();

  /** Works out a value. */
  public interface Loader<T, E extends Exception> {
    T load() throws E;
  }

  /** Keeps at most so many. */
  public SoftCache(int most) {
    this.most = most;
  }

  /** The value of a key. Other threads wait while it is loaded, so that it is loaded once. */
  @SuppressWarnings("unchecked") // A key always stands for one type of value.
  public synchronized <T, E extends Exception> T get(Object key, Loader<T, E> loader) throws E {
    SoftReference<Object> kept = values.remove(key);
    Object value = kept == null ? null : kept.get();
    value = value == null ? loader.load() : value;
    put(key, value);
    return (T) value;
  }

  /** Keeps a value, and drops the least recently used one if there are too many. */
  public synchronized void put(Object key, Object value) {
    values.put(key, new SoftReference<>(value));
    if (values.size() > most) {
      values.remove(values.keySet().iterator().next());
    }
  }
}
