package io.unmix.internal.format.hdf;

import io.jhdf.api.Dataset;
import io.jhdf.api.Node;
import io.unmix.internal.format.array.CfVariable;
import io.unmix.internal.format.array.Packing;
import io.unmix.internal.format.array.StatedAxis;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** An object of a netCDF-4 file. */
record HdfVariable(HdfContents contents, Node node) implements CfVariable {
  /** What netCDF leaves where nothing was written, unless the variable names a fill value. */
  private static final Map<SampleType, Double> DEFAULT_FILL =
      Map.of(
          SampleType.INT8, -127.0,
          SampleType.UINT8, 255.0,
          SampleType.INT16, -32767.0,
          SampleType.UINT16, 65535.0,
          SampleType.INT32, -2147483647.0,
          SampleType.UINT32, 4294967295.0,
          SampleType.INT64, -0x1p63,
          SampleType.UINT64, 0x1p64,
          SampleType.FLOAT32, 0x1.ep122,
          SampleType.FLOAT64, 0x1.ep122);

  /** How an array's numbers are packed. Those of a mask have no default fill if they are bytes. */
  static Packing packing(HdfContents contents, Location file, Dataset array, boolean mask) {
    SampleType stored = HdfContents.storedType(array).orElseThrow();
    double fill = DEFAULT_FILL.getOrDefault(stored, Double.NaN);
    boolean netCdf =
        Stream.of("_NCProperties", "_nc3_strict")
            .anyMatch(Attributes.names(array.getHdfFile())::contains);
    boolean filled = StoredArray.fillValue(array, stored) == fill;
    boolean applies =
        stored.bytes() == 1
            ? netCdf && filled && !mask
            : netCdf || (filled && Attributes.names(array).contains("DIMENSION_LIST"));
    boolean byDefault =
        applies
            && HdfContents.type(array).equals(Optional.of(stored))
            && Attributes.numbers(array, "_FillValue").length == 0;
    return new Packing(
        file,
        new HdfVariable(contents, array),
        stored,
        name -> Attributes.type(array, name),
        byDefault ? new double[] {fill} : new double[0],
        Attributes.names(array).contains("Scale_Factor"));
  }

  @Override
  public String name() {
    return node.getName();
  }

  @Override
  public String text(String attribute) {
    return Attributes.text(node, attribute);
  }

  @Override
  public double[] numbers(String attribute) {
    return Attributes.numbers(node, attribute);
  }

  @Override
  public double[] values() {
    return node instanceof Dataset array ? contents.values(array) : new double[0];
  }

  @Override
  public List<String> labels() {
    return node instanceof Dataset array
            && array.getJavaType() == String.class
            && !array.isEmpty()
            && array.getSize() <= Limits.BANDS
        ? Attributes.texts(array.getData())
        : List.of();
  }

  @Override
  public List<String> texts(String attribute) {
    return Attributes.texts(node, attribute);
  }

  @Override
  public List<CfVariable> dimensions() {
    if (!(node instanceof Dataset array)) {
      return List.of();
    }
    List<CfVariable> scales = contents.dimensions(array).stream().map(this::of).toList();
    return scales.isEmpty() ? StatedAxis.of(this, array.getDimensionsAsLong()) : scales;
  }

  @Override
  public Optional<CfVariable> near(String name) {
    return (node instanceof Dataset array
            ? contents.near(array, name)
            : contents.node(node.getPath() + name))
        .map(this::of);
  }

  @Override
  public Optional<CfVariable> group() {
    return Optional.ofNullable(node.getParent()).map(this::of);
  }

  @Override
  public CfVariable root() {
    return of(node.getHdfFile());
  }

  private CfVariable of(Node other) {
    return new HdfVariable(contents, other);
  }
}
