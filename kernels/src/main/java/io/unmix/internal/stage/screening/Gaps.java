package io.unmix.internal.stage.screening;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Why pixels of an image are invalid, where the user may not expect it. */
public final class Gaps implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int NAMED_VALUES = 4;

  /** Gaps that cost this share of the pixels are worth a notice. */
  private static final double NOTABLE = 0.05;

  /** Pixels that hold a fill value that nobody declared. */
  private long filled;

  private final TreeSet<Double> fillValues = new TreeSet<>();
  private long masked;

  long valid;

  /** Pixels that hold the greatest number of their type in some bands. */
  long clipped;

  /** Customary fill values that pixels hold in some of their bands. */
  final Set<Double> partlyHeld = new HashSet<>();

  /** Pixels that lack some of their bands, and at most half. */
  long partial;

  /** By used band, those of them that lack it. */
  final long[] byBand;

  /** By used band, whether any unmasked pixel has a value in it. */
  final boolean[] bandHasData;

  Gaps(int bands) {
    bandHasData = new boolean[bands];
    byBand = new long[bands];
  }

  /** The gaps of all partitions that have been read. */
  public static Gaps of(Measurements image) {
    Gaps all = new Gaps(image.bands());
    for (Gaps part : image.gaps().entries()) {
      all.filled += part.filled;
      all.fillValues.addAll(part.fillValues);
      all.masked += part.masked;
      all.valid += part.valid;
      all.clipped += part.clipped;
      all.partlyHeld.addAll(part.partlyHeld);
      all.partial += part.partial;
      for (int band = 0; band < all.byBand.length; band++) {
        all.byBand[band] += part.byBand[band];
        all.bandHasData[band] |= part.bandHasData[band];
      }
    }
    return all;
  }

  /** Counts a pixel that a mask has left out. */
  public void addMasked() {
    masked++;
  }

  void addFill(double value) {
    filled++;
    if (fillValues.size() < NAMED_VALUES) {
      fillValues.add(value + 0.0);
    }
  }

  /** A value that fills whole pixels, and that others hold in some bands as if it were measured. */
  Optional<Double> fillInSomeBands() {
    return fillValues.stream().filter(partlyHeld::contains).findFirst();
  }

  /** Whether more than a share of the pixels with data are invalid only for gaps in some bands. */
  boolean cost(double share) {
    return (double) partial > share * (double) (valid + partial);
  }

  /** The places of the bands that have most of those gaps. */
  int[] costly() {
    long most = Arrays.stream(byBand).max().orElse(0);
    return IntStream.range(0, byBand.length).filter(i -> 10 * byBand[i] >= most).toArray();
  }

  /** Says how many pixels were left out, and why. */
  public List<Notice> notices(Measurements image) {
    List<Notice> notices = new ArrayList<>();
    if (masked > 0) {
      notices.add(
          Notice.note(
              "masked", "The mask leaves out " + masked + " of " + image.count() + " pixels."));
    }
    if (filled > 0) {
      notices.add(
          Notice.note(
              "fill",
              image
                  .spelling()
                  .format(
                      "%d pixel(s) hold the fill value %s, which is not declared, and are invalid. %s names the one value that is missing, or NaN for none.",
                      filled,
                      fillValues.stream()
                          .limit(NAMED_VALUES)
                          .map(Gaps::text)
                          .collect(Collectors.joining(" or ")),
                      Fill.NODATA)));
    }
    if (clipped > 0) {
      notices.add(
          Notice.note(
              "saturated",
              clipped
                  + " pixel(s) are stuck or saturated at the greatest number that the file can hold, and are invalid."));
    }
    if (cost(NOTABLE)) {
      notices.add(
          Notice.note(
              "band-gaps",
              partial
                  + " of "
                  + (valid + partial)
                  + " pixels with data are invalid for a gap in some bands, above all in band "
                  + Words.ranges(image.numbersOf(costly()))
                  + "."));
    }
    return notices;
  }

  static String text(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Float.toString((float) value);
  }
}
