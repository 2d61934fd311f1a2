package io.unmix.internal.format.array;

import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The one index at which an array is read along its axis of time.
 *
 * @param axis -1 if it has no such axis
 * @param date empty if its coordinates give none
 */
public record TimeStep(int axis, int index, String date) implements Serializable {
  /** The role of an axis along which each index is an image of its own. */
  public static final String ROLE = "time";

  private static final TimeStep NONE = new TimeStep(-1, 0, "");

  private static final Pattern SINCE =
      Pattern.compile(
          "(?i)(day|hour|minute|second|millisecond|microsecond|nanosecond)s? since (\\d{1,4})-(\\d\\d?)-(\\d\\d?)(?:[ T](\\d\\d?):(\\d\\d?)(?::(\\d\\d?)(?:\\.0*)?)?)? ?(?:Z|UTC|\\+0+(?::00)?)?");

  private static final Map<String, Double> SECONDS =
      Map.of(
          "day",
          86_400.0,
          "hour",
          3600.0,
          "minute",
          60.0,
          "second",
          1.0,
          "millisecond",
          1e-3,
          "microsecond",
          1e-6,
          "nanosecond",
          1e-9);

  /** Whether a dimension declares itself to be time. */
  static boolean isTime(CfVariable dimension) {
    return dimension.name().matches("(?i)time|t|date|datetime")
        || dimension.text("axis").equalsIgnoreCase("T")
        || dimension.text("standard_name").equals("time")
        || dimension.text("units").contains(" since ");
  }

  /**
   * The step that the options choose. Time is no such axis where it counts spectra or a scanner's
   * lines, or where the options give it another role.
   *
   * @param roles those of the axes, or none
   */
  public static TimeStep of(
      Location file,
      long[] shape,
      List<String> roles,
      List<CfVariable> dimensions,
      ReadOptions options) {
    int[] axes = IntStream.range(0, roles.size()).filter(a -> roles.get(a).equals(ROLE)).toArray();
    int[] longer = Arrays.stream(axes).filter(a -> shape[a] > 1).toArray();
    long others =
        IntStream.range(0, roles.size())
            .filter(a -> shape[a] > 1 && !roles.get(a).equals(ROLE))
            .count();
    boolean maps =
        roles.stream().anyMatch(ArrayLayout::namesLines)
            && roles.stream().anyMatch(ArrayLayout::namesSamples);
    if (axes.length == 0 || (others < 3 && (options.ordersAxes() || !maps))) {
      return NONE;
    }
    if (longer.length > 1) {
      throw file.refuse(
          "it has several images along each of two axes, such as time and depth. Save those of one time or one depth");
    }
    int axis = longer.length > 0 ? longer[0] : axes[0];
    Limits.checkShape(file, shape[axis], 1, 1);
    List<String> dates = dimensions.isEmpty() ? List.of() : dates(dimensions.get(axis));
    boolean dated = dates.size() == shape[axis];
    int index = options.step(file, dated ? dates : numbers((int) shape[axis]));
    return new TimeStep(axis, index, dated ? dates.get(index) : "");
  }

  /** A series of cubes as one of them, so that it competes with a file's other arrays. */
  public static NamedArray listed(NamedArray array, Supplier<List<String>> roles) {
    boolean series = Arrays.stream(array.shape()).filter(length -> length > 1).count() > 3;
    return series ? new TimeStep(roles.get().indexOf(ROLE), 0, "").alone(array) : array;
  }

  /** The labels of so many steps without dates. */
  public static List<String> numbers(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList();
  }

  /**
   * Days, or times where a day repeats; none in an artificial calendar, or if they do not differ.
   */
  private static List<String> dates(CfVariable time) {
    Matcher since = SINCE.matcher(time.text("units"));
    double[] values = time.values();
    if (!since.matches()
        || !time.text("calendar").matches("(?i)|standard|(proleptic_)?gregorian")
        || !Arrays.stream(values).allMatch(Double::isFinite)) {
      return List.of();
    }
    int[] fields =
        IntStream.rangeClosed(2, 7)
            .map(i -> Integer.parseInt(Objects.toString(since.group(i), "0")))
            .toArray();
    // Before 1583 the standard calendar is the Julian one.
    if (fields[0] < 1583 && !time.text("calendar").startsWith("proleptic")) {
      return List.of();
    }
    double unit = SECONDS.getOrDefault(since.group(1).toLowerCase(Locale.ROOT), 1.0);
    try {
      LocalDateTime start =
          LocalDateTime.of(fields[0], fields[1], fields[2], fields[3], fields[4], fields[5]);
      return Stream.of(DateTimeFormatter.ISO_LOCAL_DATE, DateTimeFormatter.ISO_LOCAL_DATE_TIME)
          .map(
              format ->
                  Arrays.stream(values)
                      .mapToObj(value -> start.plusSeconds(Math.round(value * unit)).format(format))
                      .toList())
          .filter(labels -> Set.copyOf(labels).size() == labels.size())
          .findFirst()
          .orElse(List.of());
    } catch (DateTimeException | ArithmeticException e) {
      return List.of();
    }
  }

  /** The array as one step of it is. */
  public NamedArray alone(NamedArray array) {
    long[] shape = array.shape().clone();
    if (axis >= 0) {
      shape[axis] = 1;
    }
    return new NamedArray(array.name(), shape);
  }

  /** An image with this step's date. */
  public ImageInfo dating(ImageInfo info) {
    return axis < 0 ? info : info.with(new Acquisition(date, index + 1, null));
  }

  /** The place in a grid of chunks at which this step's first one is. */
  public long[] firstChunk(int[] box) {
    long[] place = new long[box.length];
    if (axis >= 0) {
      place[axis] = index / box[axis];
    }
    return place;
  }

  /** An image whose chunks are cut from ones that hold several steps, so many values apart. */
  public ChunkedRaster cutFrom(ChunkedRaster stored, int[] box, IntToLongFunction stride) {
    if (axis < 0 || box[axis] == 1) {
      return stored;
    }
    int[] chunk = stored.chunk();
    return new ChunkedRaster(
        stored.info(),
        chunk,
        new Strides(chunk[1], 1, (long) chunk[0] * chunk[1]),
        stored.bigEndian(),
        new Cut(
            stored.source(),
            chunk,
            stored.strides(),
            index % box[axis] * stride.applyAsLong(axis),
            stored.info().type().bytes()));
  }

  private record Cut(
      ChunkedRaster.Source whole, int[] chunk, Strides strides, long offset, int size)
      implements ChunkedRaster.Source {
    @Override
    public ChunkedRaster.Chunks open() throws IOException {
      ChunkedRaster.Chunks chunks = whole.open();
      byte[] cut = new byte[chunk[0] * chunk[1] * chunk[2] * size];
      return new ChunkedRaster.Chunks() {
        @Override
        public byte[] read(int row, int column, int layer) throws IOException {
          byte[] all = chunks.read(row, column, layer);
          for (int run = 0; run < chunk[0] * chunk[2]; run++) {
            long from = offset + run % chunk[0] * strides.line() + run / chunk[0] * strides.band();
            // The last slab of an array without chunks is short.
            long present =
                (all.length / size - from + strides.sample() - 1) / Math.max(1, strides.sample());
            if (present > 0) {
              Runs.gather(
                  all,
                  (int) from * size,
                  (int) strides.sample() * size,
                  size,
                  (int) Math.min(present, chunk[1]),
                  cut,
                  run * chunk[1] * size);
            }
          }
          return cut;
        }

        @Override
        public void close() throws IOException {
          chunks.close();
        }
      };
    }
  }
}
