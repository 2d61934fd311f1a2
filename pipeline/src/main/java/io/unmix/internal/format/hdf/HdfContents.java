package io.unmix.internal.format.hdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.unmix.internal.format.array.Companions;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The numeric arrays of an open HDF5 file, by path. */
final class HdfContents {
  private static final int DEEPEST = 16;
  private static final int MOST_NODES = 100_000;
  private static final int LONGEST_VECTOR = 1 << 24;

  private final Location file;
  private final Map<String, Dataset> arrays = new TreeMap<>();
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
          && type(array).isPresent()
          && !Attributes.text(array, "MATLAB_class").equals("char")) {
        arrays.put(array.getPath().substring(1), array);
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

  /** The file. */
  Location file() {
    return file;
  }

  Map<String, Dataset> arrays() {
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

  static Optional<SampleType> storedType(Dataset array) {
    return type(array.getDataType());
  }

  /** The type that the numbers are meant as: classic netCDF stores unsigned ones as signed. */
  static Optional<SampleType> type(Dataset array) {
    return storedType(array)
        .flatMap(
            type ->
                type.integral() && Attributes.text(array, "_Unsigned").equalsIgnoreCase("true")
                    ? SampleType.of('u', type.bytes())
                    : Optional.of(type));
  }

  static boolean bigEndian(Dataset array) {
    return base(array.getDataType()) instanceof OrderedDataType type
        && ByteOrder.BIG_ENDIAN.equals(type.getByteOrder());
  }

  /** The values of a scalar or a vector, unpacked; none if it was never written or is huge. */
  double[] values(Dataset array) {
    if (type(array).isEmpty()
        || (array instanceof ContiguousDataset && array.isEmpty())
        || array.getSize() == 0
        || array.getSize() > LONGEST_VECTOR
        || Attributes.text(array, "NAME").startsWith("This is a netCDF dimension but not")
        || Arrays.stream(array.getDimensionsAsLong()).filter(length -> length > 1).count() > 1) {
      return new double[0];
    }
    SampleType type = type(array).orElseThrow();
    double[] values = new StoredArray(file, array).vector(type);
    Calibration packing =
        HdfVariable.packing(this, file, array, false).calibration(1, notice -> {});
    // Flags are often given a fill value that is one of their real ones.
    boolean flags = Arrays.stream(values).allMatch(value -> value == 0 || value == 1);
    (flags ? packing.withNoData(Double.NaN) : packing).apply(type, 0, values);
    return values;
  }

  /**
   * The vectors that describe an array: its neighbours, then its attributes, which may be stale,
   * and then all others.
   */
  Companions companions(Dataset image) {
    Map<String, double[]> vectors = new LinkedHashMap<>();
    String group = image.getParent().getPath();
    List<Dataset> relevant =
        arrays.values().stream()
            .filter(
                array -> array.getSize() <= Limits.BANDS && Companions.relevant(array.getName()))
            .filter(array -> !new NamedArray("", array.getDimensionsAsLong()).isMatrixOrCube())
            .sorted(Comparator.comparing(array -> !array.getPath().startsWith(group)))
            .toList();
    relevant.stream()
        .filter(array -> array.getParent().getPath().equals(group))
        .forEach(array -> vectors.put(array.getName(), values(array)));
    for (Node node : List.of(image, image.getHdfFile())) {
      Attributes.names(node).stream()
          .sorted()
          .filter(Companions::relevant)
          .forEach(name -> vectors.putIfAbsent(name, Attributes.numbers(node, name)));
    }
    relevant.forEach(array -> vectors.computeIfAbsent(array.getName(), name -> values(array)));
    return new Companions(vectors);
  }

  /** By axis, the netCDF dimension: the array of its coordinates. None if the file has none. */
  List<Dataset> dimensions(Dataset image) {
    List<Dataset> dimensions = new ArrayList<>();
    for (double address : Attributes.numbers(image, "DIMENSION_LIST")) {
      byPath.values().stream()
          .filter(node -> node instanceof Dataset && node.getAddress() == (long) address)
          .map(Dataset.class::cast)
          .findFirst()
          .ifPresent(dimensions::add);
    }
    return dimensions.size() == image.getDimensionsAsLong().length ? dimensions : List.of();
  }
}
