package io.unmix.internal.format.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What ImageJ and OME say about the pages of a TIFF file: which are channels, and which are slices
 * or times, each an image of its own.
 *
 * @param order the axes C, Z and T, the fastest first
 * @param names of the channels, or none
 */
record Hyperstack(String order, int[] sizes, List<String> names) {

  /** Nothing if the first page has no such description. */
  static Optional<Hyperstack> of(TiffPage page) {
    String text = page.text(TIFF.TAG_IMAGE_DESCRIPTION);
    if (text.startsWith("ImageJ=")) {
      int[] sizes =
          Stream.of("channels", "slices", "frames")
              .mapToInt(key -> count(text, "(?m)^" + key + "="))
              .toArray();
      sizes[1] = sizes[0] * sizes[1] * sizes[2] == 1 ? count(text, "(?m)^images=") : sizes[1];
      return Optional.of(new Hyperstack("CZT", sizes, List.of()));
    }
    Matcher order = Pattern.compile("DimensionOrder=[\"']XY([CZT]{3})").matcher(text);
    if (!text.contains("<OME") || !order.find()) {
      return Optional.empty();
    }
    return Optional.of(
        new Hyperstack(
            order.group(1),
            order
                .group(1)
                .chars()
                .map(axis -> count(text, "\\bSize" + (char) axis + "=[\"']"))
                .toArray(),
            Pattern.compile("<Channel\\b[^>]*\\bName=\"([^\"]*)")
                .matcher(text)
                .results()
                .map(name -> name.group(1))
                .toList()));
  }

  private static int count(String text, String key) {
    Matcher number = Pattern.compile(key + "(\\d{1,6})").matcher(text);
    return number.find() ? Math.max(1, Integer.parseInt(number.group(1))) : 1;
  }

  long planes() {
    return (long) sizes[0] * sizes[1] * sizes[2];
  }

  /** The channels; without several, whichever of slices and times comes first with several. */
  private int bandAxis() {
    return "CZT".chars().map(order::indexOf).filter(axis -> sizes[axis] > 1).findFirst().orElse(0);
  }

  int steps() {
    return (int) (planes() / sizes[bandAxis()]);
  }

  /** The planes that are the bands of one step. */
  int[] planesOf(int step) {
    int stride = Arrays.stream(sizes, 0, bandAxis()).reduce(1, (a, b) -> a * b);
    int bands = sizes[bandAxis()];
    return IntStream.range(0, bands)
        .map(band -> step / stride * stride * bands + band * stride + step % stride)
        .toArray();
  }
}
