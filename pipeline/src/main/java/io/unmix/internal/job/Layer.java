package io.unmix.internal.job;

import io.unmix.internal.format.array.FlagRaster;
import io.unmix.internal.format.array.Flags;
import io.unmix.internal.format.array.Probe;
import io.unmix.internal.format.product.QualityLayer;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Bands of an image that say which pixels to leave out.
 *
 * @param name that of the band, the variable or the file
 * @param kind nothing if no provider's codes are known for them
 */
record Layer(Raster image, int[] bands, String name, Optional<QualityLayer> kind) {
  /** Under such a name 1 is as likely to mark the pixels to leave out as those to keep. */
  private static final Pattern UNWANTED =
      Pattern.compile(
          "(?i)cloud|cirrus|shadow|haze|flag|invalid|exclu|no_?data|wolke|nuage|(?<![a-z])(cld|clm|bad|nubes?)(?![a-z])|cld_?mask");

  private static final Pattern CLOUDLESS = Pattern.compile("(?i)cloud.?(free|less)|no[nt]?.?cloud");

  private static final int LISTED = 6;

  /** The recognized layers of an image: by the names of its bands, or else by its own. */
  static List<Layer> in(Raster image, String name) {
    ImageInfo info = image.info();
    List<Layer> layers =
        IntStream.range(0, info.bandNames().size())
            .mapToObj(band -> at(image, band))
            .filter(layer -> layer.kind.isPresent())
            .collect(Collectors.toMap(Layer::kind, layer -> layer, Layer::and, LinkedHashMap::new))
            .values()
            .stream()
            .toList();
    return !layers.isEmpty()
        ? layers
        : QualityLayer.named(name).stream()
            .map(kind -> new Layer(image, kind.bandsAmong(info.bands()), name, Optional.of(kind)))
            .filter(
                layer ->
                    layer.bands.length > 0
                        && holds(image, layer.bands[0], layer.kind.orElseThrow()))
            .toList();
  }

  private Layer and(Layer other) {
    return new Layer(
        image,
        IntStream.concat(Arrays.stream(bands), Arrays.stream(other.bands)).toArray(),
        name + ", " + other.name,
        kind);
  }

  /** One band, whether it is recognized or not. */
  static Layer at(Raster image, int band) {
    List<String> names = image.info().bandNames();
    String name = names.isEmpty() ? "band " + (band + 1) : names.get(band);
    return new Layer(
        image,
        new int[] {band},
        name,
        QualityLayer.named(name)
            .filter(kind -> kind.bandsAmong(1).length > 0 && holds(image, band, kind)));
  }

  private static boolean holds(Raster image, int band, QualityLayer kind) {
    return !kind.flags().isEmpty() && kind.isIn(image, band);
  }

  /** Whether it is applied without being asked for. */
  boolean isAlwaysApplied() {
    return kind.filter(known -> known.use() == QualityLayer.Use.ALWAYS).isPresent();
  }

  /** Whether it stands for another, which is then not applied as well. */
  boolean replaces(Layer other, Location scene) {
    Location file = image.info().file();
    return file.equals(other.image.info().file())
        && (kind.equals(other.kind) || !file.equals(scene));
  }

  /** Its name, with that of its file. */
  String label() {
    String file = image.info().file().name();
    return name.equals(file) ? file : name + " in " + file;
  }

  /** The mask that the user's flags make of it; without any, that of its own codes. */
  Raster mask(Flags given) {
    return given.isEmpty()
        ? kind.map(known -> FlagRaster.of(image, known.flags(), bands)).orElseGet(this::plain)
        : FlagRaster.of(image, given, bands);
  }

  /** What that mask leaves out, in words. */
  String meaning(Flags given) {
    return given.isEmpty()
        ? kind.map(QualityLayer::meaning).orElse("the value 0")
        : given.toString();
  }

  /** A few of its numbers are checked here, and all of them as they are read. */
  private FlagRaster plain() {
    String names = image.info().bands() == 1 ? image.info().file().name() + " " + name : name;
    if (UNWANTED.matcher(CLOUDLESS.matcher(names).replaceAll("")).find()) {
      throw image
          .info()
          .file()
          .refuse(
              "by its name this mask may mark the pixels to leave out, and not those to keep. Say which to leave out, as in --mask-values 1 or --mask-values 0, or with --mask-bits");
    }
    String cause =
        "this mask is neither 0 and 1, nor 0 and 255, nor a quality layer that Unmix knows. Say what to leave out with --mask-bits or --mask-values";
    double[] seen = numbers(number -> number != 0);
    if (seen.length > 1 || (seen.length == 1 && seen[0] != 1 && seen[0] != Flags.FULL_BYTE)) {
      throw image.info().file().refuse(cause + ". Among its values are " + listed(seen));
    }
    FlagRaster mask = FlagRaster.of(image, Flags.of("", "0"), bands);
    return seen.length == 0
        ? mask.expecting(cause, 0, 1, Flags.FULL_BYTE)
        : mask.expecting(cause, 0, seen[0]);
  }

  /** A layer of unknown codes can be passed over only if it tells no pixel from another. */
  Raster requiringOneValue() {
    String cause =
        (name.equals(image.info().file().name()) ? "it" : "its layer '" + name + "'")
            + " seems to flag clouds or quality, in codes that Unmix does not know. Name it with "
            + (name.equals(image.info().file().name()) ? "--mask" : "--mask-band " + name)
            + " and say what to leave out with --mask-values or --mask-bits, or keep every pixel with --no-mask";
    double[] seen = numbers(number -> true);
    if (seen.length > 1) {
      throw image.info().file().refuse(cause + ". Among its values are " + listed(seen));
    }
    return FlagRaster.of(image, Flags.NONE, bands).expecting(cause, seen.length == 0 ? 0 : seen[0]);
  }

  private double[] numbers(DoublePredicate wanted) {
    return Arrays.stream(Probe.of(image, wanted, bands)[0]).distinct().toArray();
  }

  private static String listed(double[] numbers) {
    return Arrays.stream(numbers)
        .limit(LISTED)
        .mapToObj(number -> Words.rounded(number, 7))
        .collect(Collectors.joining(", "));
  }
}
