package io.unmix.internal.format.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.unmix.internal.format.array.OmeChannels;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What ImageJ, OME and tifffile say about the pages of a TIFF file: which are channels, and which
 * are slices or times, each an image of its own.
 *
 * @param order the axes C, Z and T, the fastest first
 * @param text the description that says so
 */
record Hyperstack(String order, int[] sizes, String text) {
  private static final String INNER_BANDS = "time,bands,lines,samples";
  private static final String OUTER_BANDS = "bands,time,lines,samples";

  /** Nothing if the first page has no such description. */
  static Optional<Hyperstack> of(TiffPage page) {
    String text = page.text(TIFF.TAG_IMAGE_DESCRIPTION);
    if (text.startsWith("ImageJ=")) {
      int[] sizes =
          Stream.of("channels", "slices", "frames")
              .mapToInt(key -> count(text, "(?m)^" + key + "="))
              .toArray();
      sizes[1] = sizes[0] * sizes[1] * sizes[2] == 1 ? count(text, "(?m)^images=") : sizes[1];
      return Optional.of(new Hyperstack("CZT", sizes, text));
    }
    Matcher order = Pattern.compile("DimensionOrder=[\"']XY([CZT]{3})").matcher(text);
    if (!text.contains("OME") || !order.find()) {
      return SavedArray.of(text).flatMap(array -> ofArray(array, text));
    }
    return Optional.of(
        new Hyperstack(
            order.group(1),
            order
                .group(1)
                .chars()
                .map(axis -> count(text, "\\bSize" + (char) axis + "=[\"']"))
                .toArray(),
            text));
  }

  /** An array with two or three axes before those of its pages. */
  private static Optional<Hyperstack> ofArray(SavedArray array, String text) {
    int outer = array.shape().length - 2;
    if (outer < 2 || outer > 3 || !array.axes().matches("|.*YX")) {
      return Optional.empty();
    }
    int[] sizes = {1, 1, 1};
    char[] order = "ZTT".toCharArray();
    for (int i = 0; i < outer; i++) {
      sizes[i] = (int) array.shape()[outer - 1 - i];
      order[i] = array.axes().matches(".{" + (outer - 1 - i) + "}[CES].*") ? 'C' : order[i];
    }
    return Optional.of(new Hyperstack(new String(order), sizes, text));
  }

  private static int count(String text, String key) {
    Matcher number = Pattern.compile(key + "(\\d{1,6})").matcher(text);
    return number.find() ? Math.max(1, Integer.parseInt(number.group(1))) : 1;
  }

  /** Whether the options give the pages two axes. */
  static boolean isOrdered(ReadOptions options) {
    return options.ordersAxesAs(INNER_BANDS) || options.ordersAxesAs(OUTER_BANDS);
  }

  long planes() {
    return (long) sizes[0] * sizes[1] * sizes[2];
  }

  /** The channels; without several, the only other axis, or the one that the options name. */
  int bandAxis(Location file, ReadOptions options) {
    int[] longer = IntStream.range(0, 3).filter(axis -> sizes[axis] > 1).toArray();
    int channels = order.indexOf('C');
    if (longer.length == 1 || (channels >= 0 && sizes[channels] > 1)) {
      options.requireAxes(file, "bands,lines,samples");
      return longer.length == 1 ? longer[0] : channels;
    }
    if (!isOrdered(options)) {
      throw file.refuse(
          "its pages make "
              + sizes[longer[longer.length - 1]]
              + " x "
              + sizes[longer[0]]
              + " images, and nothing says which of the two counts the bands. Give --axes "
              + INNER_BANDS
              + " or --axes "
              + OUTER_BANDS);
    }
    return longer[options.ordersAxesAs(INNER_BANDS) ? 0 : longer.length - 1];
  }

  /** The pages that are the bands of one step. */
  int[] pagesOf(int step, int bandAxis) {
    int stride = stride(bandAxis);
    int bands = sizes[bandAxis];
    int[] pages = pages();
    return IntStream.range(0, bands)
        .map(band -> pages[step / stride * stride * bands + band * stride + step % stride])
        .toArray();
  }

  private int stride(int axis) {
    return Arrays.stream(sizes, 0, axis).reduce(1, (a, b) -> a * b);
  }

  /** By plane, its page. OME may list them in another order than that of its axes. */
  private int[] pages() {
    int[] pages = IntStream.range(0, (int) planes()).toArray();
    List<Map<String, String>> listed = OmeChannels.elements(text, "TiffData");
    for (int i = 0; i < listed.size() && listed.size() == pages.length; i++) {
      Map<String, String> data = listed.get(i);
      int plane =
          IntStream.range(0, 3).map(a -> stride(a) * index(data, "First" + order.charAt(a))).sum();
      pages[Math.floorMod(plane, pages.length)] = index(data, "IFD") % pages.length;
    }
    return pages;
  }

  private static int index(Map<String, String> attributes, String name) {
    String text = attributes.getOrDefault(name, "");
    return text.matches("\\d{1,6}") ? Integer.parseInt(text) : 0;
  }
}
