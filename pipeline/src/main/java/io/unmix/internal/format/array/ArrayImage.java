package io.unmix.internal.format.array;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Opens a cube, a matrix of pixels, or GDAL's one array per band, in a file of named arrays that
 * follows netCDF's conventions. HDF5 and Zarr differ only in the abstract methods.
 *
 * @param <A> the format's arrays
 */
public abstract class ArrayImage<A extends CfVariable> {
  protected final Location file;

  /** The numeric arrays, by path. */
  protected final Map<String, A> arrays;

  /** MATLAB shows an array's axes in the reverse of their order in the file. */
  protected final boolean matlab;

  protected ArrayImage(Location file, Map<String, A> arrays, boolean matlab) {
    this.file = file;
    this.arrays = arrays;
    this.matlab = matlab;
  }

  /** The name of the format that an array is in. */
  protected abstract String format(A array);

  /** The lengths of its axes, in the file's order. */
  protected abstract long[] shape(A array);

  /** How its numbers are packed, as those of an image or of a mask. */
  protected abstract Packing packing(A array, boolean mask);

  /** The vectors that describe it. */
  protected abstract Companions companions(A array) throws IOException;

  /** The chunks of arrays that are alike, with one more axis, the last, that counts the arrays. */
  protected abstract ChunkedArray chunks(List<A> stack);

  /** What its axes declare themselves to be, or none. */
  protected List<String> roles(A array) {
    return array.dimensions().stream().map(CfGrid::role).toList();
  }

  /** The image of one array, with what the file says of its bands. */
  protected ImageInfo described(ImageInfo info, A array, ArrayLayout layout, ReadOptions options)
      throws IOException {
    return CfBands.describe(info, array, layout, options.notices());
  }

  /** The numbers of an image. A format may know a quicker way, or more about them. */
  protected Raster pixels(ImageInfo info, List<A> stack, ArrayLayout layout, TimeStep step)
      throws IOException {
    int rank = shape(stack.get(0)).length;
    boolean matrix = layout.lineAxis() == layout.sampleAxis();
    int[] axes = {
      layout.lineAxis(),
      matrix ? -1 : layout.sampleAxis(),
      layout.bandAxis() == step.axis() ? -1 : layout.bandAxis()
    };
    Arrays.setAll(axes, a -> matlab && axes[a] >= 0 ? rank - 1 - axes[a] : axes[a]);
    axes[2] = stack.size() > 1 ? rank : axes[2];
    ChunkedArray image = atStep(stack, axes, step, info.type().bytes());
    if (!matrix || layout.samples() == 1) {
      return new ChunkedRaster(info, image);
    }
    ImageInfo list = info.reshaped(Math.toIntExact(info.pixels()), 1, info.type());
    return new FoldedMatrix(info, layout.byColumn(), new ChunkedRaster(list, image));
  }

  private ChunkedArray atStep(List<A> stack, int[] axes, TimeStep step, int size) {
    ChunkedArray stored = chunks(stack);
    int[] place = new int[stored.chunk().length];
    if (step.axis() < 0) {
      return stored.along(axes, place);
    }
    int steps = stored.chunk()[step.axis()];
    place[step.axis()] = step.index() / steps;
    ChunkedArray first = stored.along(axes, place);
    if (steps == 1) {
      return first;
    }
    String series =
        List.of(
                file.storage().command(),
                file.uri(),
                named(stack.get(0)).name(),
                Arrays.toString(axes),
                place[step.axis()])
            .toString();
    long stride = stored.strides()[step.axis()];
    return new SteppedChunks(first, size, step.index() % steps, steps, stride, series).array();
  }

  /** The image that the options choose, which may be made of several variables. */
  public Raster open(Function<String, Optional<CfVariable>> coordinates, ReadOptions options)
      throws IOException {
    return Variables.open(file, listed(), coordinates, options, this::raster);
  }

  /** The array that the options name, or else the only likely one. */
  public A chosen(ReadOptions options) {
    return Objects.requireNonNull(arrays.get(NamedArray.choose(file, listed(), options).name()));
  }

  /** An array's path, and its shape as the file's own tools show it. */
  protected NamedArray named(A array) {
    String path =
        arrays.keySet().stream()
            .filter(key -> array.equals(arrays.get(key)))
            .findFirst()
            .orElseThrow();
    return named(path, array);
  }

  private NamedArray named(String path, A array) {
    long[] shape = shape(array);
    return new NamedArray(
        path,
        IntStream.range(0, shape.length)
            .mapToLong(i -> shape[matlab ? shape.length - 1 - i : i])
            .toArray());
  }

  /** A series of cubes is listed as one of them, so that it competes with the other arrays. */
  private List<NamedArray> listed() {
    List<NamedArray> listed = new ArrayList<>();
    arrays.forEach(
        (path, array) -> {
          boolean series = Arrays.stream(shape(array)).filter(length -> length > 1).count() > 3;
          int time = series ? roles(array).indexOf(TimeStep.ROLE) : -1;
          listed.add(new TimeStep(time, 0, "").alone(named(path, array)));
        });
    return listed;
  }

  /** Reads the shapes, the attributes and the small arrays only. */
  private Raster raster(ReadOptions options) throws IOException {
    List<A> bands = options.variable().isEmpty() ? numberedBands() : List.of();
    List<A> stack = bands.isEmpty() ? List.of(chosen(options)) : bands;
    A array = stack.get(0);
    NamedArray named = named(array);
    Companions companions = companions(array);
    List<String> roles = roles(array);
    TimeStep step = TimeStep.of(file, named, roles, array, options);
    SampleType type = packing(array, false).type();
    ArrayLayout layout =
        bands.isEmpty()
            ? ArrayLayout.of(
                file,
                step.alone(named),
                companions.hints(roles, matlab),
                options,
                matlab,
                stored -> pixels(stored.bare(file, type), stack, stored, step))
            : layoutOf(named.shape(), bands.size(), options);
    Georeference georeference = new CfGrid(file, array, layout, options.notices()).georeference();
    ImageInfo info =
        layout.info(
            format(array) + (bands.isEmpty() ? ", variable " + named : ", one variable per band"),
            file,
            type,
            wavelengths(bands).orElse(companions.wavelengths(layout.bands())),
            calibration(stack, layout.bands(), options).withFlags(companions.flags(layout.bands())),
            georeference);
    if (bands.isEmpty()) {
      info =
          described(info, array, layout, options)
              .with(new Acquisition(step.date(), step.axis() < 0 ? 0 : step.index() + 1, null));
    }
    Raster raster = checked(pixels(info, stack, layout, step), stack, step, options);
    return georeference.turn().flipped() ? ReframedRaster.flipped(raster) : raster;
  }

  /** The image, once the format has looked at how its chunks are stored. */
  protected Raster checked(Raster image, List<A> stack, TimeStep step, ReadOptions options)
      throws IOException {
    return image;
  }

  /** Band1, Band2 and so on, if they are matrices that are stored alike. */
  private List<A> numberedBands() {
    List<A> bands =
        Stream.iterate(1, n -> n + 1)
            .map(n -> arrays.get("Band" + n))
            .takeWhile(Objects::nonNull)
            .toList();
    long kinds = bands.stream().map(this::storageOf).distinct().count();
    return kinds == 1 && shape(bands.get(0)).length == 2 ? bands : List.of();
  }

  private String storageOf(A array) {
    ChunkedArray stored = chunks(List.of(array));
    return Arrays.deepToString(
        new Object[] {
          shape(array),
          packing(array, false).type(),
          stored.chunk(),
          stored.strides(),
          stored.bigEndian()
        });
  }

  private ArrayLayout layoutOf(long[] plane, int bands, ReadOptions options) {
    options.requireAxes(file, "bands,lines,samples");
    Limits.checkShape(file, plane[0], plane[1], bands);
    return new ArrayLayout((int) plane[0], (int) plane[1], bands, 0, 1, -1, false);
  }

  private Optional<Wavelengths> wavelengths(List<A> bands) {
    double[] centres =
        bands.stream().flatMapToDouble(band -> Arrays.stream(band.numbers("wavelength"))).toArray();
    return centres.length == bands.size() && !bands.isEmpty()
        ? Optional.of(new Wavelengths(centres, new double[0], ""))
        : Optional.empty();
  }

  private Calibration calibration(List<A> stack, int bands, ReadOptions options) {
    List<Calibration> each =
        stack.stream()
            .map(
                array ->
                    packing(array, options.isMask())
                        .calibration(bands / stack.size(), options.notices()))
            .toList();
    return each.size() == 1 ? each.get(0) : Calibration.join(each);
  }
}
