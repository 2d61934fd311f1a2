package io.unmix.internal.format.product;

import io.unmix.internal.format.array.Flags;
import io.unmix.internal.scene.ImageInfo;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The bands of an image that are a provider's flags, and which of those leave a pixel out.
 *
 * @param meaning of those flags, in words
 */
public record QualityLayer(int[] bands, Flags flags, String meaning) {
  /** How the meaning of EMIT's sum of flags starts. */
  public static final String AGGREGATE = "the aggregate flag";

  private static final String EMIT =
      "(?i)(cloud|cirrus|spacecraft|dilated cloud|spectf-cloud) flag";

  /** By the names of the bands, or else by how the name of a one-band file ends. */
  public static Optional<QualityLayer> in(ImageInfo info) {
    List<String> names = info.bandNames();
    int[] aggregate = matching(names, "(?i)aggregate flag");
    int[] labelled = matching(names, EMIT);
    if (aggregate.length + labelled.length > 0) {
      return Optional.of(
          aggregate.length > 0
              ? new QualityLayer(
                  aggregate,
                  Flags.ANY,
                  AGGREGATE
                      + " in band "
                      + (aggregate[0] + 1)
                      + ", for cloud, cirrus, water and the spacecraft")
              : new QualityLayer(
                  labelled,
                  Flags.ANY,
                  Arrays.stream(labelled).mapToObj(names::get).collect(Collectors.joining(", "))));
    }
    for (List<String> row : Sensor.rows("flags")) {
      Flags flags = Flags.of(row.get(1), row.get(2));
      int[] bands = matching(names, row.get(0));
      if (info.bands() == 1
          && info.file().name().matches("(.*[._-])?(" + row.get(0) + ")(_\\d0m|_COG)?\\.\\w+")) {
        bands = new int[1];
      }
      // A mask that was computed from 16 bits of flags may have kept their name.
      boolean computed = row.get(0).contains("QA") && info.type().bytes() == 1;
      if (bands.length > 0 && !computed) {
        return Optional.of(new QualityLayer(bands, flags, row.get(3)));
      }
    }
    return Optional.empty();
  }

  private static int[] matching(List<String> names, String pattern) {
    return IntStream.range(0, names.size())
        .filter(b -> names.get(b).strip().matches(pattern))
        .toArray();
  }
}
