package io.unmix.internal.format.array;

import java.io.Serializable;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Which numbers of a quality layer leave a pixel out.
 *
 * @param bits any of which does; all of them for any number but zero
 * @param spans of whole numbers, as pairs of the first and the last
 */
public record Flags(long bits, long[] spans) implements Serializable {
  /** Every number but zero. */
  public static final Flags ANY = new Flags(-1, new long[0]);

  /** No number. */
  public static final Flags NONE = new Flags(0, new long[0]);

  /** What a mask of bytes may hold in place of 1. */
  public static final double FULL_BYTE = 255;

  private static final Pattern SPAN =
      Pattern.compile("\\s*(-?\\d{1,15})\\s*(?:-\\s*(\\d{1,15})\\s*)?");

  /** A double holds no higher bit of every number. */
  private static final int HIGHEST_BIT = 52;

  /** From lists such as {@code 0,3-4}, either of which may be empty. */
  public static Flags of(String bits, String values) {
    long[] places = spans(bits);
    long mask = 0;
    for (int i = 0; i < places.length; i += 2) {
      mask |= (2L << places[i + 1]) - (1L << places[i]);
    }
    return new Flags(mask, spans(values));
  }

  private static long[] spans(String list) {
    return Arrays.stream(list.split(","))
        .map(SPAN::matcher)
        .filter(Matcher::matches)
        .flatMapToLong(
            span ->
                LongStream.of(
                        Long.parseLong(span.group(1)),
                        Long.parseLong(span.group(span.group(2) == null ? 1 : 2)))
                    .sorted())
        .toArray();
  }

  /** Whether a text lists whole numbers. */
  public static boolean areValues(String list) {
    return Arrays.stream(list.split(",", -1)).allMatch(SPAN.asMatchPredicate());
  }

  /** Whether it lists bits. */
  public static boolean areBits(String list) {
    return areValues(list)
        && Arrays.stream(spans(list)).allMatch(bit -> bit >= 0 && bit <= HIGHEST_BIT);
  }

  /** Whether no number would leave a pixel out. */
  public boolean isEmpty() {
    return bits == 0 && spans.length == 0;
  }

  /** Whether a number leaves its pixel out. */
  public boolean raisedBy(double number) {
    boolean raised =
        Double.isNaN(number) || (bits == -1 ? number != 0 : ((long) number & bits) != 0);
    for (int i = 0; i < spans.length; i += 2) {
      raised |= number >= (double) spans[i] && number <= (double) spans[i + 1];
    }
    return raised;
  }

  @Override
  public String toString() {
    String values =
        IntStream.range(0, spans.length / 2)
            .mapToObj(
                i -> spans[2 * i] + (spans[2 * i + 1] > spans[2 * i] ? "-" + spans[2 * i + 1] : ""))
            .collect(Collectors.joining(","));
    String places =
        IntStream.range(0, Long.SIZE)
            .filter(bit -> (bits >> bit & 1) != 0)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining(","));
    return bits == -1
        ? "any value but 0"
        : Stream.of(
                bits == 0 ? "" : "any of the bits " + places,
                values.isEmpty() ? "" : "any of the values " + values)
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", or "));
  }
}
