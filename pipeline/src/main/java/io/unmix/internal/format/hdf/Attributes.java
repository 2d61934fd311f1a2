package io.unmix.internal.format.hdf;

import io.jhdf.AttributeImpl;
import io.jhdf.Constants;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.storage.HdfBackingStorage;
import io.unmix.internal.format.array.CfVariable;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The attributes of HDF5 objects as numbers and as text. Letter case does not matter. */
final class Attributes {
  private Attributes() {}

  /** The messages refer to no node, so they go when it does. */
  private static final Map<Node, List<AttributeMessage>> READ =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** The names of an object's attributes. */
  static List<String> names(Node node) {
    return messages(node).stream().map(AttributeMessage::getName).sorted().toList();
  }

  private static List<AttributeMessage> messages(Node node) {
    return READ.computeIfAbsent(node, Attributes::read);
  }

  private static List<AttributeMessage> read(Node node) {
    HdfBackingStorage storage = node.getHdfFile().getHdfBackingStorage();
    ObjectHeader header = ObjectHeader.readObjectHeader(storage, node.getAddress());
    List<AttributeMessage> all = new ArrayList<>(header.getMessagesOfType(AttributeMessage.class));
    for (AttributeInfoMessage dense : header.getMessagesOfType(AttributeInfoMessage.class)) {
      if (dense.getFractalHeapAddress() != Constants.UNDEFINED_ADDRESS) {
        ObjectHeap heap = new ObjectHeap(storage, dense.getFractalHeapAddress());
        new BTreeV2<AttributeNameForIndexedAttributesRecord>(
                storage, dense.getAttributeNameBTreeAddress())
            .getRecords()
            .forEach(
                entry ->
                    all.add(
                        new AttributeMessage(
                            heap.object(entry.getHeapId()), storage, entry.getFlags())));
      }
    }
    return all;
  }

  /** An attribute that is not empty. */
  static Optional<Attribute> find(Node node, String name) {
    return messages(node).stream()
        .<Attribute>map(
            message -> new AttributeImpl(node.getHdfFile().getHdfBackingStorage(), node, message))
        .filter(attribute -> attribute.getName().equalsIgnoreCase(name) && !attribute.isEmpty())
        .min(Comparator.comparing(attribute -> !attribute.getName().equals(name)));
  }

  /** The strings of a value of any shape. */
  static List<String> texts(@Nullable Object value) {
    if (value instanceof Object[] many) {
      return Arrays.stream(many).flatMap(one -> texts(one).stream()).toList();
    }
    return value instanceof String text ? List.of(text) : List.of();
  }

  /** The numbers of a value of any shape, also where they are written out as text. */
  static double[] numbers(@Nullable Object value) {
    if (value instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    if (value instanceof String text) {
      return CfVariable.numbersIn(text);
    }
    if (value == null || !value.getClass().isArray()) {
      return new double[0];
    }
    return IntStream.range(0, Array.getLength(value))
        .boxed()
        .flatMapToDouble(i -> Arrays.stream(numbers(Array.get(value, i))))
        .toArray();
  }
}
