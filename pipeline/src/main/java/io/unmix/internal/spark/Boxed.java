package io.unmix.internal.spark;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/** A value and its partition, in Java's serialization even under Kryo, which fails on records. */
@DefaultSerializer(JavaSerializer.class)
final class Boxed<T> implements Serializable {
  private static final long serialVersionUID = 1;

  final int index;
  final T value;

  Boxed(int index, T value) {
    this.index = index;
    this.value = value;
  }
}
