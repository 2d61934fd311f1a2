package io.unmix.internal.format;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.hdf.HdfImage;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.StackedAxis;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.RasterCursor;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** Reads a matrix of spectra through the reader for images of the same format. */
final class ArrayLibrary {
  private ArrayLibrary() {}

  /** The matrix of an HDF5 or netCDF-4 file, with the wavelengths beside it. */
  static Library inHdf(Location file, String variable, Consumer<Notice> notices)
      throws IOException {
    return StackedAxis.removed(
        read(file, variable)
            .describedBy(HdfImage.companions(file, variable)::wavelengths, List.of()),
        notices);
  }

  static Library inNumPy(Location file, String variable, Consumer<Notice> notices)
      throws IOException {
    return StackedAxis.removed(read(file, variable), notices);
  }

  /** The matrix alone. */
  private static Library read(Location file, String variable) throws IOException {
    Raster raster =
        Formats.openImage(file, new ReadOptions(variable, ArrayLayout.PLANE, 0, notice -> {}));
    ImageInfo info = raster.info();
    if (info.bands() != 1) {
      throw file.refuse("holds a cube, not a matrix of spectra");
    }
    return Library.unlabelled(
        file, Products.unflatten(RasterCursor.readValues(raster)[0], info.lines(), info.samples()));
  }
}
