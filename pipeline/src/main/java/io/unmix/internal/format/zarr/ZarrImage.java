package io.unmix.internal.format.zarr;

import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.CfBands;
import io.unmix.internal.format.array.CfGrid;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.format.array.Companions;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.FlippedRaster;
import io.unmix.internal.format.array.FoldedMatrix;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.format.array.Strides;
import io.unmix.internal.format.array.TimeStep;
import io.unmix.internal.format.array.Variables;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Opens a cube, a matrix of pixels, or GDAL's one array per band, in a Zarr store. */
public final class ZarrImage {
  private static final int DEEPEST = 8;

  private final Location store;
  private final ReadOptions options;
  private final Map<String, ZarrNode> arrays;

  /** The chunks of one array, or of one for each band. Axes are as in {@link ArrayLayout}. */
  private record Source(List<ZarrArray> arrays, int[] axes, long[] first)
      implements ChunkedRaster.Source {
    @Override
    public ChunkedRaster.Chunks open() {
      return new ChunkedRaster.Chunks() {
        @Override
        public byte[] read(int row, int column, int layer) throws IOException {
          ZarrArray array = arrays.get(arrays.size() > 1 ? layer : 0);
          int[] wanted = {row, column, layer};
          long[] place = first.clone();
          for (int a = 0; a < 3; a++) {
            if (axes[a] >= 0) {
              place[axes[a]] = wanted[a];
            }
          }
          return array.read(place);
        }

        @Override
        public void close() {}
      };
    }
  }

  private ZarrImage(Location store, Map<String, ZarrNode> arrays, ReadOptions options) {
    this.arrays = arrays;
    this.store = store;
    this.options = options;
  }

  /** Whether a directory is a Zarr array or group. */
  public static boolean recognizes(Location directory) throws IOException {
    for (String mark : ZarrNode.MARKS) {
      if (directory.child(mark).isFile()) {
        return true;
      }
    }
    return false;
  }

  /** Reads the metadata and the coordinates only. */
  public static Raster open(Location store, ReadOptions options) throws IOException {
    ZarrImage image = new ZarrImage(store, new TreeMap<>(), options);
    ZarrNode top = ZarrNode.at(store).orElseThrow();
    image.collect(top, top.metadata() == null ? "" : top.name(), 0);
    String variable =
        options.variable().isEmpty() ? ZarrConventions.fullResolution(top) : options.variable();
    Raster raster =
        Variables.open(
            store,
            image.all(),
            top::near,
            options.withVariable(variable),
            one -> new ZarrImage(store, image.arrays, one).raster());
    return top.metadata() == null
        ? raster
        : new DescribedRaster(raster.info().withFiles(describing(top)), raster);
  }

  /** What describes an array from outside its own directory: its group, and the vectors in that. */
  private static List<Location> describing(ZarrNode array) throws IOException {
    List<Location> files = new ArrayList<>();
    for (ZarrNode group : array.group().stream().toList()) {
      group.members().stream()
          .filter(member -> member.metadata() != null && member.array().shape().length < 2)
          .forEach(member -> files.add(member.directory()));
      if (!group.attributes().isEmpty()) {
        files.add(
            group
                .directory()
                .child(group.directory().child("zarr.json").isFile() ? "zarr.json" : ".zattrs"));
      }
    }
    return files;
  }

  private List<NamedArray> all() {
    return arrays.entrySet().stream()
        .map(
            entry ->
                TimeStep.listed(
                    new NamedArray(entry.getKey(), entry.getValue().array().shape()),
                    () -> ZarrConventions.roles(entry.getValue())))
        .toList();
  }

  private void collect(ZarrNode node, String path, int depth) throws IOException {
    if (node.isNumeric()) {
      arrays.put(path, node);
    }
    for (ZarrNode member : depth < DEEPEST ? node.members() : List.<ZarrNode>of()) {
      collect(member, (path.isEmpty() ? "" : path + "/") + member.name(), depth + 1);
    }
  }

  private Raster raster() throws IOException {
    List<ZarrNode> stack = stack();
    List<NamedArray> all = all();
    NamedArray named =
        stack.isEmpty()
            ? NamedArray.choose(store, all, options)
            : NamedArray.choose(store, all, "Band1", "--variable");
    ZarrNode node = Objects.requireNonNull(arrays.get(named.name()));
    Companions companions = companions(node);
    long[] shape = node.array().shape();
    List<String> roles = ZarrConventions.roles(node);
    TimeStep step = TimeStep.of(store, shape, roles, node, options);
    ArrayLayout layout;
    Calibration calibration;
    if (stack.isEmpty()) {
      List<ZarrArray> alone = List.of(node.array().array());
      ArrayLayout.Opener opener =
          order -> chunks(order.bare(store, node.packing().type()), order, step, alone);
      layout =
          ArrayLayout.of(
              store, step.alone(named), companions.hints(roles, false), options, false, opener);
      calibration = node.packing().calibration(layout.bands(), options.notices());
    } else {
      options.requireAxes(store, "bands,lines,samples");
      Limits.checkShape(store, shape[0], shape[1], stack.size());
      layout = new ArrayLayout((int) shape[0], (int) shape[1], stack.size(), 0, 1, -1, false);
      calibration =
          Calibration.join(
              stack.stream()
                  .map(band -> band.packing().calibration(1, options.notices()))
                  .toList());
    }
    Georeference georeference = new CfGrid(store, node, layout, options.notices()).georeference();
    ImageInfo info =
        layout.info(
            "Zarr "
                + (node.array().isOld() ? 2 : 3)
                + (stack.isEmpty() ? ", variable " + named : ", one variable per band"),
            store,
            node.packing().type(),
            companions.wavelengths(layout.bands()),
            calibration.withFlags(companions.flags(layout.bands())),
            georeference);
    info = stack.isEmpty() ? step.dating(described(info, node, layout)) : info;
    List<ZarrArray> stored =
        (stack.isEmpty() ? List.of(node) : stack)
            .stream().map(each -> each.array().array()).toList();

    Raster raster =
        layout.lineAxis() == layout.sampleAxis() && layout.samples() > 1
            ? new FoldedMatrix(
                info, false, chunks(layout.unfolded().info(info), layout, step, stored))
            : AbsentChunks.judged(
                chunks(info, layout, step, stored), stored, shape, options.notices());
    return georeference.turn().flipped() ? new FlippedRaster(raster) : raster;
  }

  private ImageInfo described(ImageInfo info, ZarrNode node, ArrayLayout layout)
      throws IOException {
    return ZarrConventions.channels(node)
        .describe(CfBands.describe(info, node, layout, options.notices()), options.notices());
  }

  /** Band1, Band2 and so on, if they are alike. */
  private List<ZarrNode> stack() {
    List<ZarrNode> bands =
        Stream.iterate(1, n -> n + 1)
            .map(n -> arrays.get("Band" + n))
            .takeWhile(Objects::nonNull)
            .toList();
    long kinds =
        bands.stream()
            .map(
                band ->
                    List.of(
                        band.packing().type(),
                        band.array().array().bigEndian(),
                        Arrays.deepToString(
                            new Object[] {
                              band.array().shape(),
                              band.array().array().chunk(),
                              band.array().array().order()
                            })))
            .distinct()
            .count();
    return options.variable().isEmpty() && kinds == 1 && bands.get(0).array().shape().length == 2
        ? bands
        : List.of();
  }

  /**
   * The vectors that describe an array: its neighbours, then its attributes, which may be stale,
   * and then all others.
   */
  private Companions companions(ZarrNode image) throws IOException {
    Map<String, double[]> vectors = new LinkedHashMap<>();
    Optional<ZarrNode> group = image.group();
    (group.isPresent() ? group.get().members() : List.<ZarrNode>of())
        .stream()
            .filter(node -> Companions.relevant(node.name()))
            .forEach(node -> vectors.put(node.name(), node.values()));
    for (ZarrNode node : Stream.concat(Stream.of(image), group.stream()).toList()) {
      Streams.of(node.attributes().fieldNames())
          .filter(Companions::relevant)
          .forEach(name -> vectors.putIfAbsent(name, node.numbers(name)));
    }
    arrays.values().stream()
        .filter(node -> Companions.relevant(node.name()))
        .forEach(node -> vectors.computeIfAbsent(node.name(), name -> node.values()));
    return new Companions(vectors);
  }

  private static ChunkedRaster chunks(
      ImageInfo info, ArrayLayout layout, TimeStep step, List<ZarrArray> stored) {
    ZarrArray array = stored.get(0);
    int[] axes = {
      layout.lineAxis(),
      layout.sampleAxis() == layout.lineAxis() ? -1 : layout.sampleAxis(),
      layout.bandAxis() == step.axis() ? -1 : layout.bandAxis()
    };
    long[] strides =
        Arrays.stream(axes).mapToLong(axis -> axis < 0 ? 0 : array.stride(axis)).toArray();
    int[] chunk = Arrays.stream(axes).map(axis -> axis < 0 ? 1 : array.chunk()[axis]).toArray();
    if ((step.axis() < 0 || array.chunk()[step.axis()] == 1)
        && IntStream.range(0, 3).anyMatch(a -> chunk[a] > 1)
        && IntStream.range(0, 3).noneMatch(a -> chunk[a] > 1 && strides[a] == 1)) {
      throw array
          .directory()
          .refuse("its chunks are padded along an axis of length 1. Save it without that axis");
    }
    return step.cutFrom(
        new ChunkedRaster(
            info,
            chunk,
            new Strides(strides[0], strides[1], strides[2]),
            array.bigEndian(),
            new Source(stored, axes, step.firstChunk(array.chunk()))),
        stored.stream().map(each -> each.directory().uri()).toList().toString(),
        array.chunk(),
        array::stride);
  }
}
