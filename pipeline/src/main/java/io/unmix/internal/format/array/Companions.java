package io.unmix.internal.format.array;

import io.unmix.internal.math.bands.WavelengthLabel;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The wavelengths, widths, good-band flags and image size that a file keeps beside an array, which
 * are recognized by their usual names.
 */
public final class Companions {
  private static final Pattern CENTRES =
      Pattern.compile("(?i)(.*/)?" + WavelengthLabel.VARIABLE + "((?<=length|lengths)_?\\w\\w)?");
  private static final Pattern WIDTHS =
      Pattern.compile("(?i)(.*/)?(fwhm|band_?widths?|full_width_half_max)");
  private static final Pattern FLAGS =
      Pattern.compile("(?i)(.*/)?(good_?wavelengths|good_?bands|bbl)");
  private static final Pattern LINES = Pattern.compile("(?i)n_?rows?|n_?lines|lines|rows|h|height");
  private static final Pattern SAMPLES =
      Pattern.compile("(?i)n_?cols?|n_?samples|samples|cols|columns|w|width");

  private final Map<String, double[]> vectors;

  /** From the scalars and vectors by name. Of several that fit, the first counts. */
  public Companions(Map<String, double[]> vectors) {
    this.vectors = vectors;
  }

  /**
   * The vectors that describe an array: its neighbours, then the attributes of it and of what holds
   * it, which may be stale, and then all others.
   */
  public static Companions of(
      List<? extends CfVariable> neighbours,
      List<? extends CfVariable> holders,
      List<? extends CfVariable> others) {
    Map<String, double[]> vectors = new LinkedHashMap<>();
    neighbours.stream()
        .filter(node -> relevant(node.name()))
        .forEach(node -> vectors.put(node.name(), node.values()));
    for (CfVariable node : holders) {
      node.attributeNames().stream()
          .filter(Companions::relevant)
          .forEach(name -> vectors.putIfAbsent(name, node.numbers(name)));
    }
    others.stream()
        .filter(node -> relevant(node.name()))
        .forEach(node -> vectors.computeIfAbsent(node.name(), name -> node.values()));
    return new Companions(vectors);
  }

  private static boolean relevant(String name) {
    return Stream.of(CENTRES, WIDTHS, FLAGS, LINES, SAMPLES)
        .anyMatch(p -> p.matcher(name).matches());
  }

  /**
   * An image with the other arrays of its file as its layers. Where the options name its group,
   * those of groups beside that one are another scene's.
   */
  public static Raster withLayers(
      Raster image, Location file, List<NamedArray> arrays, ReadOptions options) {
    String own = groupOf(options.variable().replaceFirst("^/", "").replaceFirst(",.*", ""));
    return new DescribedRaster(
        image
            .info()
            .withLayers(
                arrays.stream()
                    .filter(NamedArray::isMatrixOrCube)
                    .map(NamedArray::name)
                    .filter(path -> groupOf(path).startsWith(own) || own.startsWith(groupOf(path)))
                    .map(path -> new ImageInfo.Layer(file, path))
                    .toList()),
        image);
  }

  private static String groupOf(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }

  private Stream<double[]> named(Pattern pattern) {
    return vectors.entrySet().stream()
        .filter(entry -> pattern.matcher(entry.getKey()).matches())
        .map(Map.Entry::getValue)
        .filter(values -> Arrays.stream(values).allMatch(Double::isFinite));
  }

  private double[] find(Pattern pattern, int length) {
    return named(pattern)
        .filter(values -> values.length == length)
        .findFirst()
        .orElse(new double[0]);
  }

  private long count(Pattern pattern) {
    return Arrays.stream(find(pattern, 1)).mapToLong(value -> (int) value).sum();
  }

  /** The number of bands and the size of the image, as far as these vectors give them. */
  public AxisHints hints(List<String> axisNames, boolean matlab) {
    long bands =
        named(CENTRES).mapToLong(values -> values.length).filter(n -> n > 1).findFirst().orElse(0);
    return new AxisHints(axisNames, bands, count(LINES), count(SAMPLES), matlab);
  }

  /** The wavelengths, if they are given for this many bands. */
  public Wavelengths wavelengths(int bands) {
    double[] centres = find(CENTRES, bands);
    return centres.length == 0
        ? Wavelengths.NONE
        : new Wavelengths(centres, find(WIDTHS, bands), "");
  }

  /** The good-band flags, or none if they are not given for this many bands. */
  public double[] flags(int bands) {
    return find(FLAGS, bands);
  }
}
