package io.unmix.internal.format.hdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.CfBands;
import io.unmix.internal.format.array.CfGrid;
import io.unmix.internal.format.array.CfVariable;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.format.array.Companions;
import io.unmix.internal.format.array.FlatRaster;
import io.unmix.internal.format.array.FlippedRaster;
import io.unmix.internal.format.array.FoldedMatrix;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.format.array.Strides;
import io.unmix.internal.format.array.TimeStep;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Opens a cube, a matrix of pixels, or GDAL's one array per band, in an HDF5 file. */
public final class HdfImage {
  private final Location file;
  private final HdfContents contents;
  private final ReadOptions options;

  /** MATLAB shows an array's axes in the reverse of their order in the file. */
  private final boolean matlab;

  HdfImage(HdfContents contents, ReadOptions options) throws IOException {
    this.contents = contents;
    this.options = options;
    file = contents.file();
    matlab = new String(file.head(6), StandardCharsets.ISO_8859_1).equals("MATLAB");
  }

  /** The wavelengths that the file gives for spectra of some length. */
  public static Companions companions(Location file, String variable) throws IOException {
    try (HdfFile hdf = HdfContents.open(file)) {
      HdfImage image =
          new HdfImage(new HdfContents(file, hdf), new ReadOptions(variable, "", 0, notice -> {}));
      return image.contents.companions(image.chosen());
    }
  }

  private NamedArray named(Dataset array) {
    long[] shape = array.getDimensionsAsLong();
    return new NamedArray(
        array.getPath().substring(1),
        IntStream.range(0, shape.length)
            .mapToLong(i -> shape[matlab ? shape.length - 1 - i : i])
            .toArray());
  }

  List<NamedArray> arrays() {
    return contents.arrays().values().stream()
        .map(array -> TimeStep.listed(named(array), () -> roles(array)))
        .toList();
  }

  private List<String> roles(Dataset array) {
    return new HdfVariable(contents, array).dimensions().stream().map(CfGrid::role).toList();
  }

  private Dataset chosen() {
    List<NamedArray> all = arrays();
    return Objects.requireNonNull(
        contents.arrays().get(NamedArray.choose(file, all, options).name()));
  }

  /** Band1, Band2 and so on, if they are alike. */
  private List<Dataset> stack() {
    List<Dataset> bands = new ArrayList<>();
    for (Dataset band = contents.arrays().get("Band1");
        band != null && options.variable().isEmpty();
        band = contents.arrays().get("Band" + (bands.size() + 1))) {
      bands.add(band);
    }
    long kinds =
        bands.stream()
            .map(
                band ->
                    List.of(
                        Arrays.toString(band.getDimensions()),
                        Arrays.toString(StoredArray.box(band)),
                        HdfContents.type(band),
                        HdfContents.bigEndian(band)))
            .distinct()
            .count();
    return kinds == 1 && bands.get(0).getDimensions().length == 2 ? bands : List.of();
  }

  /** Reads the shapes, the attributes and the small arrays only. */
  Raster raster() throws IOException {
    List<Dataset> stack = stack();
    Dataset array = stack.isEmpty() ? chosen() : stack.get(0);
    NamedArray named = named(array);
    Companions companions = contents.companions(array);
    CfVariable variable = new HdfVariable(contents, array);
    List<String> roles = roles(array);
    TimeStep step = TimeStep.of(file, named.shape(), roles, variable, options);
    ArrayLayout layout;
    if (stack.isEmpty()) {
      layout =
          ArrayLayout.of(
              file,
              step.alone(named),
              companions.hints(roles, matlab),
              options,
              matlab,
              stored ->
                  pixels(
                      stored.bare(file, HdfContents.type(array).orElseThrow()),
                      stored,
                      step,
                      List.of(array)));
    } else {
      options.requireAxes(file, "bands,lines,samples");
      Limits.checkShape(file, named.shape()[0], named.shape()[1], stack.size());
      layout =
          new ArrayLayout(
              (int) named.shape()[0], (int) named.shape()[1], stack.size(), 0, 1, -1, false);
    }
    Georeference georeference =
        new CfGrid(file, variable, layout, options.notices()).georeference();
    ImageInfo info =
        layout.info(
            (matlab ? "MAT v7.3" : "HDF5")
                + (stack.isEmpty() ? ", variable " + named : ", one variable per band"),
            file,
            HdfContents.type(array).orElseThrow(),
            stack.isEmpty() ? companions.wavelengths(layout.bands()) : wavelengths(stack),
            stack.isEmpty()
                ? HdfVariable.packing(contents, file, array, options.isMask())
                    .calibration(layout.bands(), options.notices())
                    .withFlags(companions.flags(layout.bands()))
                : calibration(stack),
            georeference);
    info =
        stack.isEmpty()
            ? step.dating(CfBands.describe(info, variable, layout, options.notices()))
            : info;
    Raster raster = pixels(info, layout, step, stack.isEmpty() ? List.of(array) : stack);
    return georeference.turn().flipped() ? new FlippedRaster(raster) : raster;
  }

  private static Wavelengths wavelengths(List<Dataset> stack) {
    double[] centres =
        stack.stream()
            .flatMapToDouble(band -> Arrays.stream(Attributes.numbers(band, "wavelength")))
            .toArray();
    return centres.length == stack.size()
        ? new Wavelengths(centres, new double[0], "")
        : Wavelengths.NONE;
  }

  private Calibration calibration(List<Dataset> stack) {
    return Calibration.join(
        stack.stream()
            .map(
                band ->
                    HdfVariable.packing(contents, file, band, options.isMask())
                        .calibration(1, options.notices()))
            .toList());
  }

  private Raster pixels(ImageInfo info, ArrayLayout layout, TimeStep step, List<Dataset> arrays)
      throws IOException {
    Dataset array = arrays.get(0);
    int[] shape = array.getDimensions();
    boolean interleaved =
        step.axis() >= 0 && shape[step.axis()] > 1 && stride(shape, step.axis()) == 1;
    if (arrays.size() == 1
        && array instanceof ContiguousDataset flat
        && !array.isEmpty()
        && !interleaved) {
      long offset =
          flat.getDataAddress()
              + array.getHdfFile().getUserBlockSize()
              + step.index() * stride(shape, step.axis()) * info.type().bytes();
      return new FlatRaster(
              info,
              offset,
              HdfContents.bigEndian(array),
              layout.strides(named(array).shape(), matlab))
          .complete();
    }
    boolean folded = layout.lineAxis() == layout.sampleAxis() && layout.samples() > 1;
    return folded
        ? new FoldedMatrix(
            info,
            layout.byColumn(),
            chunks(layout.unfolded().info(info), layout.unfolded(), step, arrays))
        : chunks(info, layout, step, arrays);
  }

  private static long stride(int[] shape, int axis) {
    return Arrays.stream(shape, axis + 1, shape.length).asLongStream().reduce(1, (x, y) -> x * y);
  }

  private ChunkedRaster chunks(
      ImageInfo info, ArrayLayout layout, TimeStep step, List<Dataset> arrays) {
    Dataset array = arrays.get(0);
    arrays.forEach(each -> Filters.of(file, each));
    int[] box = StoredArray.box(array);
    int[] axes = {
      layout.lineAxis(),
      layout.sampleAxis() == layout.lineAxis() ? -1 : layout.sampleAxis(),
      layout.bandAxis() == step.axis() ? -1 : layout.bandAxis()
    };
    int[] chunk = new int[3];
    long[] strides = new long[3];
    for (int a = 0; a < 3; a++) {
      axes[a] = matlab && axes[a] >= 0 ? box.length - 1 - axes[a] : axes[a];
      chunk[a] = axes[a] < 0 ? 1 : box[axes[a]];
      strides[a] = stride(box, axes[a]);
    }
    ChunkedRaster stored =
        new ChunkedRaster(
            info,
            chunk,
            new Strides(strides[0], strides[1], strides[2]),
            HdfContents.bigEndian(array),
            new HdfChunks(
                file,
                arrays.stream().map(Dataset::getPath).toList(),
                box,
                axes,
                step.firstChunk(box),
                Filters.of(file, array).any()));
    return step.cutFrom(
        stored,
        arrays.stream().map(Dataset::getPath).toList().toString(),
        box,
        axis -> stride(box, axis));
  }
}
