package io.unmix.internal.format.zarr;

import io.unmix.internal.format.array.ArrayImage;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.ChunkedArray;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.format.array.Companions;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.Packing;
import io.unmix.internal.format.array.TimeStep;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The images of a Zarr store. */
public final class ZarrImage extends ArrayImage<ZarrNode> {
  private static final int DEEPEST = 8;

  private ZarrImage(Location store) {
    super(store, new TreeMap<>(), false);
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
    ZarrImage image = new ZarrImage(store);
    ZarrNode top = ZarrNode.at(store).orElseThrow();
    image.collect(top, top.metadata() == null ? "" : top.name(), 0);
    String variable =
        options.variable().isEmpty() ? ZarrConventions.fullResolution(top) : options.variable();
    Raster raster = image.open(top::near, options.withVariable(variable));
    if (top.metadata() == null) {
      return raster;
    }
    List<Location> beside = describing(top);
    for (Location vector : beside) {
      // The coordinates have been read by now, and each step of a series has them all.
      Inputs.readsOnly(vector, vector.isFile() ? List.of(vector) : List.of());
    }
    return new DescribedRaster(raster.info().withFiles(beside), raster);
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

  private void collect(ZarrNode node, String path, int depth) throws IOException {
    if (node.isNumeric()) {
      arrays.put(path, node);
    }
    for (ZarrNode member : depth < DEEPEST ? node.members() : List.<ZarrNode>of()) {
      collect(member, (path.isEmpty() ? "" : path + "/") + member.name(), depth + 1);
    }
  }

  @Override
  protected String format(ZarrNode array) {
    return "Zarr " + (array.array().isOld() ? 2 : 3);
  }

  @Override
  protected long[] shape(ZarrNode array) {
    return array.array().shape();
  }

  @Override
  protected Packing packing(ZarrNode array, boolean mask) {
    return array.packing();
  }

  @Override
  protected List<String> roles(ZarrNode array) {
    return ZarrConventions.roles(array);
  }

  @Override
  protected Companions companions(ZarrNode image) throws IOException {
    Optional<ZarrNode> group = image.group();
    return Companions.of(
        group.isPresent() ? group.get().members() : List.of(),
        Stream.concat(Stream.of(image), group.stream()).toList(),
        List.copyOf(arrays.values()));
  }

  @Override
  protected ImageInfo described(
      ImageInfo info, ZarrNode array, ArrayLayout layout, ReadOptions options) throws IOException {
    return ZarrConventions.channels(array)
        .describe(super.described(info, array, layout, options), options.notices());
  }

  @Override
  protected ChunkedArray chunks(List<ZarrNode> stack) {
    return ZarrArray.chunks(stored(stack));
  }

  private static List<ZarrArray> stored(List<ZarrNode> stack) {
    return stack.stream().map(each -> each.array().array()).toList();
  }

  @Override
  protected Raster checked(Raster image, List<ZarrNode> stack, TimeStep step, ReadOptions options)
      throws IOException {
    long[] shape = shape(stack.get(0));
    for (ZarrArray array : stored(stack)) {
      Inputs.readsOnly(file, array.watched(shape, step));
    }
    return image instanceof ChunkedRaster cube
        ? AbsentChunks.judged(cube, stored(stack), shape, options.notices())
        : image;
  }
}
