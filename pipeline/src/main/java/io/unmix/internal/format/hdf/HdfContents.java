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
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The numeric arrays of an open HDF5 file, by path. */
final class HdfContents {
  private static final int DEEPEST = 16;
  private static final int MOST_NODES = 100_000;

  private final Location file;
  private final Map<String, HdfVariable> arrays = new TreeMap<>();
  private final Map<String, Node> byPath = new TreeMap<>();
  private int nodes;

  HdfContents(Location file, HdfFile hdf) {
    this.file = file;
    collect(hdf, 0);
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
      byPath.put(node.getPath().replaceFirst("/$", ""), node);
      if (node instanceof Group inner && depth < DEEPEST) {
        collect(inner, depth + 1);
      } else if (node instanceof Dataset array
          && type(array.getDataType()).isPresent()
          && !new HdfVariable(this, array).text("MATLAB_class").equals("char")) {
        arrays.put(array.getPath().substring(1), new HdfVariable(this, array));
      }
    }
  }

  /** The object that a name means to an array: that in its group or above, or else any. */
  Optional<Node> near(Dataset array, String name) {
    for (String group = array.getPath(); group.contains("/"); ) {
      group = group.substring(0, group.lastIndexOf('/'));
      Node found = byPath.get(group + "/" + name);
      if (found != null) {
        return Optional.of(found);
      }
    }
    String last = name.substring(name.lastIndexOf('/') + 1);
    return byPath.values().stream().filter(node -> node.getName().equals(last)).findFirst();
  }

  /** The object at a path from the root. */
  Optional<Node> node(String path) {
    return Optional.ofNullable(byPath.get(path));
  }

  /** The array whose header is at an address, as netCDF refers to its dimensions. */
  Optional<Node> arrayAt(long address) {
    return byPath.values().stream()
        .filter(node -> node instanceof Dataset && node.getAddress() == address)
        .findFirst();
  }

  Location file() {
    return file;
  }

  Map<String, HdfVariable> arrays() {
    return arrays;
  }

  private static DataType base(DataType type) {
    return type instanceof EnumDataType flags ? flags.getBaseType() : type;
  }

  /** Nothing for numbers that are padded, or whose floating point is not IEEE's. */
  static Optional<SampleType> type(DataType declared) {
    DataType type = base(declared);
    if (type instanceof FixedPoint fixed && fixed.getBitPrecision() == 8 * type.getSize()) {
      return SampleType.of(fixed.isSigned() ? 'i' : 'u', type.getSize());
    }
    return type instanceof FloatingPoint real
            && Map.of(2, 10, 4, 23, 8, 52).getOrDefault(type.getSize(), 0) == real.getMantissaSize()
        ? SampleType.of('f', type.getSize())
        : Optional.empty();
  }

  static boolean bigEndian(Dataset array) {
    return base(array.getDataType()) instanceof OrderedDataType type
        && ByteOrder.BIG_ENDIAN.equals(type.getByteOrder());
  }
}
