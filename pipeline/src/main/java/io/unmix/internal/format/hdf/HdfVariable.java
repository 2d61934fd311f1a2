package io.unmix.internal.format.hdf;

import io.jhdf.AttributeImpl;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ContiguousDataset;
import io.unmix.internal.format.array.CfVariable;
import io.unmix.internal.format.array.Packing;
import io.unmix.internal.format.array.StatedAxis;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An object of a netCDF-4 file. */
record HdfVariable(HdfContents contents, Node node) implements CfVariable {
  private static final int LONGEST_VECTOR = 1 << 24;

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

  /** The object, which must be an array. */
  Dataset dataset() {
    return (Dataset) node;
  }

  /** How an array's numbers are packed. Those of a mask have no default fill if they are bytes. */
  Packing packing(boolean mask) {
    SampleType stored = HdfContents.type(dataset().getDataType()).orElseThrow();
    double fill = DEFAULT_FILL.getOrDefault(stored, Double.NaN);
    boolean netCdf =
        Stream.of("_NCProperties", "_nc3_strict").anyMatch(root().attributeNames()::contains);
    boolean filled = StoredArray.fillValue(dataset(), stored) == fill;
    boolean applies =
        stored.bytes() == 1
            ? netCdf && filled && !mask
            : netCdf || (filled && attributeNames().contains("DIMENSION_LIST"));
    boolean byDefault =
        applies && Packing.meant(stored, this) == stored && numbers("_FillValue").length == 0;
    return new Packing(
        contents.file(),
        this,
        stored,
        name ->
            Attributes.find(node, name)
                .flatMap(found -> HdfContents.type(((AttributeImpl) found).getDataType())),
        byDefault ? new double[] {fill} : new double[0],
        attributeNames().contains("Scale_Factor"));
  }

  @Override
  public List<String> attributeNames() {
    return Attributes.names(node);
  }

  private @Nullable Object valueOf(String attribute) {
    return Attributes.find(node, attribute).map(Attribute::getData).orElse(null);
  }

  @Override
  public String name() {
    return node.getName();
  }

  @Override
  public String text(String attribute) {
    return String.join(",", texts(attribute)).strip();
  }

  @Override
  public double[] numbers(String attribute) {
    return Attributes.numbers(valueOf(attribute));
  }

  /** None if the array was never written or is huge. */
  @Override
  public double[] values() {
    if (!(node instanceof Dataset array)
        || HdfContents.type(array.getDataType()).isEmpty()
        || (array instanceof ContiguousDataset && array.isEmpty())
        || array.getSize() == 0
        || array.getSize() > LONGEST_VECTOR
        || text("NAME").startsWith("This is a netCDF dimension but not")
        || Arrays.stream(array.getDimensionsAsLong()).filter(length -> length > 1).count() > 1) {
      return new double[0];
    }
    return contents.file().once("values of " + node.getPath(), this::unpacked);
  }

  private double[] unpacked() {
    Packing packing = packing(false);
    Location file = contents.file();
    double[] values =
        StoredArray.chunks(file, List.of(dataset()))
            .vector(
                file,
                new StoredArray(file, dataset())::read,
                dataset().getDimensionsAsLong(),
                packing.type());
    Calibration calibration = packing.calibration(1, notice -> {});
    // Flags are often given a fill value that is one of their real ones.
    boolean flags = Arrays.stream(values).allMatch(value -> value == 0 || value == 1);
    (flags ? calibration.withNoData(Double.NaN) : calibration).apply(packing.type(), 0, values);
    return values;
  }

  @Override
  public List<String> labels() {
    return node instanceof Dataset array
            && array.getJavaType() == String.class
            && !array.isEmpty()
            && array.getSize() <= Limits.BANDS
        ? contents
            .file()
            .once("labels of " + node.getPath(), () -> Attributes.texts(array.getData()))
        : List.of();
  }

  @Override
  public List<String> texts(String attribute) {
    return Attributes.texts(valueOf(attribute));
  }

  @Override
  public List<CfVariable> dimensions() {
    if (!(node instanceof Dataset array)) {
      return List.of();
    }
    long[] shape = array.getDimensionsAsLong();
    List<CfVariable> scales =
        Arrays.stream(numbers("DIMENSION_LIST"))
            .boxed()
            .flatMap(address -> contents.arrayAt(address.longValue()).stream())
            .map(this::of)
            .toList();
    return scales.isEmpty() || scales.size() != shape.length ? StatedAxis.of(this, shape) : scales;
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
