package io.unmix.internal.format.hdf;

import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import io.unmix.internal.scene.Calibration;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The attributes of HDF5 objects as numbers and as text. Letter case does not matter. */
final class Attributes {
  private Attributes() {}

  private static Optional<Object> value(Node node, String name) {
    return node.getAttributes().values().stream()
        .filter(attribute -> attribute.getName().equalsIgnoreCase(name) && !attribute.isEmpty())
        .findFirst()
        .map(Attribute::getData);
  }

  static String text(Node node, String name) {
    Object value = value(node, name).orElse("");
    return value instanceof String[] texts
        ? String.join(",", texts)
        : value instanceof String text ? text : "";
  }

  static double[] numbers(Node node, String name) {
    return flatten(value(node, name).orElse(null));
  }

  static double[] flatten(@Nullable Object value) {
    if (value instanceof Number number) {
      return new double[] {number.doubleValue()};
    }
    if (value instanceof String text && text.matches("TRUE|FALSE")) {
      return new double[] {text.equals("TRUE") ? 1 : 0};
    }
    if (value == null || !value.getClass().isArray()) {
      return new double[0];
    }
    return IntStream.range(0, Array.getLength(value))
        .boxed()
        .flatMapToDouble(i -> Arrays.stream(flatten(Array.get(value, i))))
        .toArray();
  }

  /** The conventions of netCDF, and those of NEON, whose 'Scale_Factor' divides. */
  static Calibration calibration(Node array, int bands) {
    double noData =
        Stream.of("_FillValue", "missing_value", "Data_Ignore_Value", "nodata")
            .flatMapToDouble(name -> Arrays.stream(numbers(array, name)))
            .findFirst()
            .orElse(Double.NaN);
    double[] gains = byBand(numbers(array, "scale_factor"), bands, 1);
    if (array.getAttributes().containsKey("Scale_Factor")) {
      Arrays.setAll(gains, band -> gains[band] > 1 ? 1 / gains[band] : gains[band]);
    }
    return new Calibration(
        gains,
        byBand(numbers(array, "add_offset"), bands, 0),
        Calibration.none(bands).good(),
        noData);
  }

  private static double[] byBand(double[] values, int bands, double fallback) {
    return IntStream.range(0, bands)
        .mapToDouble(band -> values.length == 0 ? fallback : values[band % values.length])
        .toArray();
  }
}
