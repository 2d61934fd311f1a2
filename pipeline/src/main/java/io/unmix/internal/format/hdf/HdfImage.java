package io.unmix.internal.format.hdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.unmix.internal.format.array.ArrayImage;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.ChunkedArray;
import io.unmix.internal.format.array.Companions;
import io.unmix.internal.format.array.FlatRaster;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.format.array.Packing;
import io.unmix.internal.format.array.Strides;
import io.unmix.internal.format.array.TimeStep;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;

/** The images of an open HDF5 file. */
public final class HdfImage extends ArrayImage<HdfVariable> {
  HdfImage(HdfContents contents) throws IOException {
    super(
        contents.file(),
        contents.arrays(),
        new String(contents.file().head(6), StandardCharsets.ISO_8859_1).equals("MATLAB"));
  }

  /** The wavelengths that the file gives for spectra of some length. */
  public static Companions companions(Location file, String variable) throws IOException {
    try (HdfFile hdf = HdfContents.open(file)) {
      HdfImage image = new HdfImage(new HdfContents(file, hdf));
      return image.companions(image.chosen(new ReadOptions(variable, "", 0, notice -> {})));
    }
  }

  @Override
  protected String format(HdfVariable array) {
    return matlab ? "MAT v7.3" : "HDF5";
  }

  @Override
  protected long[] shape(HdfVariable array) {
    return array.dataset().getDimensionsAsLong();
  }

  @Override
  protected Packing packing(HdfVariable array, boolean mask) {
    return array.packing(mask);
  }

  @Override
  protected Companions companions(HdfVariable image) {
    String group = image.node().getParent().getPath();
    List<HdfVariable> vectors =
        arrays.values().stream()
            .filter(array -> array.dataset().getSize() <= Limits.BANDS)
            .filter(array -> !new NamedArray("", shape(array)).isMatrixOrCube())
            .sorted(Comparator.comparing(array -> !array.node().getPath().startsWith(group)))
            .toList();
    return Companions.of(
        vectors.stream().filter(array -> array.node().getParent().getPath().equals(group)).toList(),
        List.of(image, image.root()),
        vectors);
  }

  @Override
  protected ChunkedArray chunks(List<HdfVariable> stack) {
    return StoredArray.chunks(file, stack.stream().map(HdfVariable::dataset).toList());
  }

  /** An array without chunks is read as a flat file, unless time is its innermost axis. */
  @Override
  protected Raster pixels(
      ImageInfo info, List<HdfVariable> stack, ArrayLayout layout, TimeStep step)
      throws IOException {
    Dataset array = stack.get(0).dataset();
    int[] shape = array.getDimensions();
    long stride = StoredArray.stride(shape, step.axis());
    boolean interleaved = step.axis() >= 0 && shape[step.axis()] > 1 && stride == 1;
    if (stack.size() > 1
        || !(array instanceof ContiguousDataset flat)
        || array.isEmpty()
        || interleaved) {
      return super.pixels(info, stack, layout, step);
    }
    long offset =
        flat.getDataAddress()
            + array.getHdfFile().getUserBlockSize()
            + step.index() * stride * info.type().bytes();
    Strides strides = layout.strides(named(stack.get(0)).shape(), matlab);
    return new FlatRaster(info, offset, HdfContents.bigEndian(array), strides).complete();
  }
}
