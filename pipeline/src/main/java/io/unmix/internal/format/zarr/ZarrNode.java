package io.unmix.internal.format.zarr;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.format.array.CfVariable;
import io.unmix.internal.format.array.Packing;
import io.unmix.internal.format.array.StatedAxis;
import io.unmix.internal.json.Json;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An array or a group of a store. It has no global attributes: those of a netCDF file that the
 * store was made from no longer apply.
 *
 * @param metadata null for a group
 */
record ZarrNode(Location directory, JsonNode attributes, @Nullable Metadata metadata)
    implements CfVariable {
  static final List<String> MARKS = List.of("zarr.json", ".zarray", ".zgroup");

  private static final int LONGEST_VECTOR = 1 << 24;

  /** Python writes NaN into attributes. */
  private static final ObjectReader JSON =
      Json.reader().with(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS);

  /** Nothing if the directory is neither. */
  static Optional<ZarrNode> at(Location directory) {
    JsonNode current = document(directory.child("zarr.json"));
    if (current.isObject()) {
      boolean array = current.path("node_type").asText().equals("array");
      return Optional.of(
          new ZarrNode(
              directory,
              current.path("attributes"),
              array ? new Metadata(directory, current) : null));
    }
    JsonNode old = document(directory.child(".zarray"));
    return old.isObject() || document(directory.child(".zgroup")).isObject()
        ? Optional.of(
            new ZarrNode(
                directory,
                document(directory.child(".zattrs")),
                old.isObject() ? new Metadata(directory, old) : null))
        : Optional.empty();
  }

  private static JsonNode document(Location file) {
    try {
      if (!file.isFile()) {
        return MissingNode.getInstance();
      }
      JsonNode json = JSON.readTree(file.readAll(Limits.HEADER_BYTES, "Zarr metadata"));
      if (!json.isObject()) {
        throw new IOException("it is no JSON object");
      }
      return json;
    } catch (IOException e) {
      throw file.refuse("this Zarr metadata cannot be read. Copy or save the store again", e);
    }
  }

  /** The members of a group. */
  List<ZarrNode> members() throws IOException {
    List<ZarrNode> members = new ArrayList<>();
    for (String name : metadata == null ? directory.list() : List.<String>of()) {
      if (!name.startsWith(".") && !directory.child(name).isFile()) {
        at(directory.child(name)).ifPresent(members::add);
      }
    }
    return members;
  }

  /** Whether it is an array of real numbers. */
  boolean isNumeric() {
    return metadata != null && metadata.type().isPresent();
  }

  Metadata array() {
    return Objects.requireNonNull(metadata);
  }

  @Override
  public String name() {
    return directory.name();
  }

  @Override
  public List<String> attributeNames() {
    return Streams.of(attributes.fieldNames()).toList();
  }

  @Override
  public String text(String attribute) {
    return attributes.path(attribute).asText("").strip();
  }

  @Override
  public double[] numbers(String attribute) {
    JsonNode value = attributes.path(attribute);
    if (text(attribute).matches("[A-Za-z0-9+/]{11}=")) {
      // In version 3, xarray writes a floating-point value as the Base64 of its eight bytes.
      return new double[] {
        ByteBuffer.wrap(Base64.getDecoder().decode(text(attribute)))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getDouble()
      };
    }
    return CfVariable.numbersIn(
        value.isArray() ? String.join(",", texts(attribute)) : text(attribute));
  }

  @Override
  public double[] values() {
    long length = isNumeric() && array().shape().length < 2 ? array().length() : 0;
    if (length < 1 || length > LONGEST_VECTOR) {
      return new double[0];
    }
    return directory.once("values", this::unpacked);
  }

  private double[] unpacked() {
    ZarrArray stored = array().array();
    double[] values =
        ZarrArray.chunks(List.of(stored))
            .vector(directory, stored::read, array().shape(), stored.type());
    double gain = Arrays.stream(numbers("scale_factor")).findFirst().orElse(1);
    double offset = Arrays.stream(numbers("add_offset")).findFirst().orElse(0);
    return Arrays.stream(values).map(value -> value * gain + offset).toArray();
  }

  @Override
  public List<String> texts(String attribute) {
    return Streams.of(attributes.path(attribute).elements()).map(JsonNode::asText).toList();
  }

  @Override
  public List<String> labels() {
    return metadata == null ? List.of() : directory.once("labels", () -> ZarrStrings.of(array()));
  }

  /** How an array's numbers are packed. */
  Packing packing() {
    SampleType stored = array().type().orElseThrow();
    // Zero is Zarr's default. It is no-data only in version 2 with named axes, as xarray writes it.
    double[] fills =
        array().fill().stream()
            .filter(value -> value != 0 || (array().isOld() && !axes().isEmpty()))
            .toArray();
    return new Packing(
        directory,
        this,
        stored,
        name ->
            Optional.ofNullable(attributes.get(name))
                .filter(value -> !value.isNull())
                .map(
                    value ->
                        name.startsWith("valid")
                                && (value.isArray() ? value.path(0) : value).isFloatingPointNumber()
                            ? SampleType.FLOAT64
                            : stored),
        fills,
        false);
  }

  /** The names of the axes, or none. */
  List<String> axes() {
    JsonNode names =
        array().isOld()
            ? attributes.path("_ARRAY_DIMENSIONS")
            : array().json().path("dimension_names");
    return names.size() == array().shape().length
        ? Streams.of(names.elements()).map(name -> name.asText("")).toList()
        : List.of();
  }

  @Override
  public List<CfVariable> dimensions() {
    List<CfVariable> dimensions = new ArrayList<>();
    for (String axis : axes()) {
      long[] length = {array().shape()[dimensions.size()]};
      dimensions.add(
          sibling(axis)
              .filter(
                  found -> found.metadata != null && Arrays.equals(found.array().shape(), length))
              .<CfVariable>map(found -> found)
              .orElse(new StatedAxis(axis, "", new double[0])));
    }
    return dimensions.isEmpty() ? StatedAxis.of(this, array().shape()) : dimensions;
  }

  private static boolean isPlain(String name) {
    return name.matches("[^./][^/]*");
  }

  private Optional<ZarrNode> sibling(String name) {
    return isPlain(name)
        ? at(directory.parent().child(name)).filter(found -> group().isPresent())
        : Optional.empty();
  }

  private Optional<CfVariable> member(String name) {
    return metadata == null && isPlain(name)
        ? at(directory.child(name)).map(found -> found)
        : Optional.empty();
  }

  @Override
  public Optional<ZarrNode> group() {
    return at(directory.parent());
  }

  /** GDAL's own attribute stands in for a grid mapping. */
  @Override
  public Optional<CfVariable> near(String name) {
    JsonNode crs = attributes.path("_CRS");
    ObjectNode mapping =
        Json.object()
            .put("crs_wkt", crs.path("wkt").asText())
            .put("epsg_code", crs.path("url").asText().replaceFirst(".*/EPSG/0/", ""));
    return member(name)
        .or(() -> sibling(name))
        .or(
            () ->
                crs.isObject() && (name.equals("spatial_ref") || name.equals(text("grid_mapping")))
                    ? Optional.of(new ZarrNode(directory, mapping, null))
                    : Optional.empty());
  }
}
