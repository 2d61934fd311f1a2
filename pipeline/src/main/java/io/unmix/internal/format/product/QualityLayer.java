package io.unmix.internal.format.product;

import io.unmix.internal.format.array.Flags;
import io.unmix.internal.format.array.Probe;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.SampleType;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A provider's layer of flags, as layers.tsv describes it. */
public record QualityLayer(
    String provider,
    Pattern words,
    String bands,
    Flags flags,
    double exceeds,
    Use use,
    String meaning) {
  /** When a layer is applied. */
  public enum Use {
    ALWAYS,
    REQUEST,
    NEVER
  }

  /** Every layer in the table, in its order. */
  public static final List<QualityLayer> ALL =
      Table.rows("layers.tsv").stream()
          .map(
              row ->
                  new QualityLayer(
                      row.get(0),
                      wordsOf(row.get(1)),
                      row.get(2),
                      Flags.of(row.get(3), row.get(4)),
                      Double.parseDouble(row.get(5)),
                      Use.valueOf(row.get(6).toUpperCase(Locale.ROOT)),
                      row.get(7)))
          .toList();

  /** Finds whole words of a name, in any letter case. */
  public static Pattern wordsOf(String pattern) {
    return Pattern.compile("(?i)(?<![a-z\\d])(?:" + pattern + ")(?![a-z\\d])");
  }

  /** The layer that the name of a file, a band or a variable stands for. */
  public static Optional<QualityLayer> named(String name) {
    return ALL.stream().filter(layer -> layer.words.matcher(name).find()).findFirst();
  }

  /** Whether one of an image's bands or layers is named as a provider's. */
  static boolean comesWith(ImageInfo image, String provider) {
    return Stream.concat(
            image.bandNames().stream(), image.layers().stream().map(ImageInfo.Layer::name))
        .flatMap(name -> named(name).stream())
        .anyMatch(layer -> layer.provider.equals(provider));
  }

  /**
   * The bands that hold its flags in a file of its name; none if that has another number of bands.
   */
  public int[] bandsAmong(int count) {
    String[] parts = (bands.equals("-") ? "1/1" : bands).split("/", -1);
    return count != Integer.parseInt(parts[1])
        ? new int[0]
        : Arrays.stream(parts[0].split(",", -1))
            .mapToInt(band -> Integer.parseInt(band) - 1)
            .toArray();
  }

  /**
   * Whether a band of its name holds its codes. A mask that was computed from a layer often keeps
   * the name, and other programs write a layer called Fmask with the classes 0 to 5. The mean of
   * several dates has lost its bits.
   */
  public boolean isIn(Raster image, int band) {
    ImageInfo info = image.info();
    if (exceeds == 0 || info.type() == SampleType.UINT16) {
      return true;
    }
    double[] numbers = Probe.of(image, number -> number != 0, band)[0];
    double most =
        info.file().name().regionMatches(true, 0, provider, 0, provider.length()) ? 1 : exceeds;
    if (flags.bits() != 0 && Arrays.stream(numbers).anyMatch(number -> number % 1 > 0)) {
      return false;
    }
    return numbers.length == 0
        || Arrays.stream(numbers).anyMatch(number -> number > most && number != Flags.FULL_BYTE);
  }
}
