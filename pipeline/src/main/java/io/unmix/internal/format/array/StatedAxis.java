package io.unmix.internal.format.array;

import io.unmix.internal.math.bands.SpectralUnit;
import io.unmix.internal.math.bands.WavelengthLabel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An axis that a file describes in another way than netCDF's: by HyperSpy's groups, by HDF5's
 * labels, or by an attribute that lists the axes, as NeXus has.
 *
 * @param values its coordinates, or none
 */
public record StatedAxis(String name, String units, double[] values) implements CfVariable {
  private static final int LONGEST = 1 << 16;

  /** The axes of an array, or none. */
  public static List<CfVariable> of(CfVariable array, long[] shape) {
    List<CfVariable> groups =
        IntStream.range(0, shape.length)
            .mapToObj(axis -> array.near("axis-" + axis))
            .flatMap(Optional::stream)
            .filter(group -> group.numbers("navigate").length == 1)
            .toList();
    if (groups.size() == shape.length) {
      return ofHyperSpy(groups, shape);
    }
    return Stream.concat(
            Stream.of("DIMENSION_LABELS", "axes", "dims", "dimensions")
                .map(attribute -> listed(array, attribute)),
            array.group().stream().map(group -> listed(group, "axes")))
        .filter(names -> names.size() == shape.length)
        .findFirst()
        .orElse(List.of())
        .stream()
        .map(
            name ->
                array
                    .near(name)
                    .filter(found -> found.values().length > 0)
                    .orElse(new StatedAxis(name, "", new double[0])))
        .toList();
  }

  /** From a list, or from text such as "y,x,band", "y:x:band" or "YXC". */
  private static List<String> listed(CfVariable node, String attribute) {
    String text = node.text(attribute);
    return node.texts(attribute).size() > 1
        ? node.texts(attribute)
        : List.of(text.split(text.matches("(?i)[tzcyx]+") ? "" : "[,:\\s]+", -1));
  }

  /** A spectrum's own axis holds the bands; so does the one axis along a stack of images. */
  private static List<CfVariable> ofHyperSpy(List<CfVariable> groups, long[] shape) {
    int[] signal =
        IntStream.range(0, shape.length)
            .filter(axis -> groups.get(axis).numbers("navigate")[0] == 0)
            .toArray();
    int bands = signal.length == 1 ? signal[0] : shape.length - 1 - signal.length;
    if (bands < 0 || signal.length == 0 || signal.length > 2) {
      return List.of();
    }
    List<CfVariable> axes = new ArrayList<>();
    List<String> others = new ArrayList<>(List.of("x", "y"));
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      CfVariable group = groups.get(axis);
      axes.add(
          0,
          axis == bands
              ? new StatedAxis(
                  WavelengthLabel.isRaman(group.text("name"))
                      ? WavelengthLabel.RAMAN_SHIFT
                      : "band",
                  group.text("units"),
                  places(group, shape[axis]))
              : new StatedAxis(
                  others.isEmpty() ? TimeStep.ROLE : others.remove(0), "", new double[0]));
    }
    return axes;
  }

  /** An axis is even, or lists its places, or has a formula, which is not evaluated. */
  private static double[] places(CfVariable group, long length) {
    double[] offset = group.numbers("offset");
    double[] scale = group.numbers("scale");
    if (!SpectralUnit.isKnown(group.text("units")) || !group.text("expression").isEmpty()) {
      return new double[0];
    }
    if (offset.length == 1 && scale.length == 1 && length <= LONGEST) {
      return IntStream.range(0, (int) length).mapToDouble(i -> offset[0] + i * scale[0]).toArray();
    }
    return group.near("axis").map(CfVariable::values).orElse(group.numbers("axis"));
  }

  @Override
  public String text(String attribute) {
    return attribute.equals("units") ? units : "";
  }
}
