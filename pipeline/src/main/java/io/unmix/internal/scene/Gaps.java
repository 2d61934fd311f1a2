package io.unmix.internal.scene;

import io.unmix.diagnostics.Notice;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Why pixels of a scene are invalid, where the user may not expect it. */
public final class Gaps implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int NAMED_VALUES = 4;

  /** Bands that cost this share of the pixels are worth a notice. */
  private static final double NOTABLE = 0.05;

  /** Pixels that hold a fill value that nobody declared. */
  private long filled;

  private final TreeSet<Double> fillValues = new TreeSet<>();

  long valid;

  /** Customary fill values that valid pixels hold in some of their bands. */
  final Set<Double> partlyHeld = new HashSet<>();

  /** Pixels that the mask has left out. */
  long masked;

  /** The first few different values of the mask. */
  private final Set<Double> maskValues = new HashSet<>();

  /** Pixels that lack at most half of their bands. */
  long partial;

  /** By used band, those of them that lack it. */
  final long[] byBand;

  /** By used band, whether any unmasked pixel has a value in it. */
  final boolean[] bandHasData;

  Gaps(int bands) {
    bandHasData = new boolean[bands];
    byBand = new long[bands];
  }

  /** Whether any unmasked pixel has a value in one of the used bands. */
  public boolean hasData(int place) {
    return bandHasData[place];
  }

  void addFill(double value) {
    filled++;
    if (fillValues.size() < NAMED_VALUES) {
      fillValues.add(value + 0.0);
    }
  }

  void addMaskValue(double value) {
    if (maskValues.size() < NAMED_VALUES) {
      maskValues.add(value + 0.0);
    }
  }

  /** Whether the mask has more values than "keep" and "leave out". */
  public static boolean maskHasLevels(List<Gaps> partitions) {
    return partitions.stream().flatMap(part -> part.maskValues.stream()).distinct().count() > 2;
  }

  /** A value that fills whole pixels, and that others hold in some bands as if it were measured. */
  public static Optional<Double> fillInSomeBands(List<Gaps> partitions) {
    return partitions.stream()
        .flatMap(part -> part.fillValues.stream())
        .filter(value -> partitions.stream().anyMatch(part -> part.partlyHeld.contains(value)))
        .findFirst();
  }

  /** The notices for a scene, from the gaps of its partitions. */
  public static List<Notice> notices(Scene scene, List<Gaps> partitions) {
    Gaps all = new Gaps(scene.bands().length);
    for (Gaps part : partitions) {
      all.filled += part.filled;
      all.fillValues.addAll(part.fillValues);
      all.valid += part.valid;
      all.masked += part.masked;
      all.partial += part.partial;
      Arrays.setAll(all.byBand, band -> all.byBand[band] + part.byBand[band]);
    }
    Optional<Notice> mask =
        Optional.of(
                Notice.note(
                    "masked",
                    "The mask leaves out "
                        + all.masked
                        + " of "
                        + scene.info().pixels()
                        + " pixels."))
            .filter(text -> scene.mask() != null);
    return Stream.of(mask, all.fillNotice(), all.bandNotice(scene.bands()))
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<Notice> fillNotice() {
    String values =
        fillValues.stream()
            .limit(NAMED_VALUES)
            .map(
                value ->
                    value == Math.rint(value) && Math.abs(value) < 1e15
                        ? Long.toString(value.longValue())
                        : Float.toString(value.floatValue()))
            .collect(Collectors.joining(" or "));
    return Optional.of(
            Notice.note(
                "fill",
                filled
                    + " pixel(s) hold the fill value "
                    + values
                    + ", which the file does not declare, and are invalid. --nodata names the one value that is missing, or NaN for none."))
        .filter(text -> filled > 0);
  }

  private Optional<Notice> bandNotice(int[] bands) {
    long most = Arrays.stream(byBand).max().orElse(0);
    if ((double) partial <= NOTABLE * (double) (valid + partial)) {
      return Optional.empty();
    }
    int[] costly =
        IntStream.range(0, bands.length)
            .filter(i -> 10 * byBand[i] >= most)
            .map(i -> bands[i])
            .toArray();
    int[] others =
        Arrays.stream(bands).filter(band -> Arrays.binarySearch(costly, band) < 0).toArray();
    return Optional.of(
        Notice.warning(
            "band-gaps",
            partial
                + " of "
                + (valid + partial)
                + " pixels with data are invalid only for a gap in some bands, above all in band "
                + BandRanges.format(costly)
                + ". "
                + (others.length > 0
                    ? "--bands "
                        + BandRanges.format(others)
                        + " gives up those bands and keeps the pixels."
                    : "If the gaps are real values, --nodata NaN keeps the pixels.")));
  }
}
