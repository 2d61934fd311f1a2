package io.unmix.internal.format.hdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.unmix.internal.format.array.Companions;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The numeric arrays of an open HDF5 file, by path. */
final class HdfContents {
  private static final int DEEPEST = 16;
  private static final int MOST_NODES = 100_000;

  private final Map<String, Dataset> arrays = new TreeMap<>();
  private final Map<String, Node> byName = new HashMap<>();
  private int nodes;

  HdfContents(HdfFile file) {
    collect(file, 0);
  }

  static HdfFile open(Location file) throws IOException {
    return new HdfFile(new FileChannelView(file), file.uri());
  }

  private void collect(Group group, int depth) {
    for (Node node : group) {
      // Links may leave the file or loop, and MATLAB keeps the parts of cells under '#'.
      if (node.isLink() || node.getName().startsWith("#") || ++nodes > MOST_NODES) {
        continue;
      }
      byName.putIfAbsent(node.getName(), node);
      if (node instanceof Group inner && depth < DEEPEST) {
        collect(inner, depth + 1);
      } else if (node instanceof Dataset array
          && type(array).isPresent()
          && !Attributes.text(array, "MATLAB_class").equals("char")) {
        arrays.put(array.getPath().substring(1), array);
      }
    }
  }

  /** The array of any type with this name, which netCDF uses to hold attributes. */
  Optional<Node> attributesOf(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  Map<String, Dataset> arrays() {
    return arrays;
  }

  private static DataType base(Dataset array) {
    return array.getDataType() instanceof EnumDataType flags
        ? flags.getBaseType()
        : array.getDataType();
  }

  static Optional<SampleType> type(Dataset array) {
    DataType type = base(array);
    if (type instanceof FixedPoint fixed && fixed.getBitPrecision() == 8 * type.getSize()) {
      boolean signed = fixed.isSigned() && !Attributes.text(array, "_Unsigned").equals("true");
      return SampleType.of(signed ? 'i' : 'u', type.getSize());
    }
    return type instanceof FloatingPoint ? SampleType.of('f', type.getSize()) : Optional.empty();
  }

  static boolean bigEndian(Dataset array) {
    return base(array) instanceof OrderedDataType type
        && ByteOrder.BIG_ENDIAN.equals(type.getByteOrder());
  }

  /** The vectors that describe an array: its attributes, its neighbours, and then all others. */
  Companions companions(Dataset image) {
    Map<String, double[]> vectors = new LinkedHashMap<>();
    for (Node node : List.of(image, image.getHdfFile())) {
      node.getAttributes().keySet().stream()
          .sorted()
          .filter(Companions::relevant)
          .forEach(name -> vectors.putIfAbsent(name, Attributes.numbers(node, name)));
    }
    String group = image.getParent().getPath();
    arrays.values().stream()
        .filter(array -> array.getSize() <= Limits.BANDS && Companions.relevant(array.getName()))
        .filter(array -> !new NamedArray("", array.getDimensionsAsLong()).isMatrixOrCube())
        .sorted(Comparator.comparing(array -> !array.getPath().startsWith(group)))
        .forEach(
            array -> vectors.putIfAbsent(array.getName(), Attributes.flatten(array.getData())));
    return new Companions(vectors);
  }

  /** By axis, the netCDF dimension: the array of its coordinates. None if the file has none. */
  List<Dataset> dimensions(Dataset image) {
    List<Dataset> dimensions = new ArrayList<>();
    for (double address : Attributes.numbers(image, "DIMENSION_LIST")) {
      arrays.values().stream()
          .filter(a -> a.getAddress() == (long) address)
          .findFirst()
          .ifPresent(dimensions::add);
    }
    return dimensions.size() == image.getDimensionsAsLong().length ? dimensions : List.of();
  }
}
