package io.unmix.internal.format;

import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.csv.CsvImage;
import io.unmix.internal.format.csv.CsvLibrary;
import io.unmix.internal.format.envi.EnviImage;
import io.unmix.internal.format.envi.EnviLibrary;
import io.unmix.internal.format.hdf.HdfImage;
import io.unmix.internal.format.mat.MatImage;
import io.unmix.internal.format.mat.MatLibrary;
import io.unmix.internal.format.npy.NpyImage;
import io.unmix.internal.format.parquet.ParquetImage;
import io.unmix.internal.format.tiff.TiffImage;
import io.unmix.internal.library.Library;
import io.unmix.internal.linalg.Products;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.RasterCursor;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;

/** Opens images and libraries of every format. */
public final class Formats {
  private Formats() {}

  /** Reads what the file says about its image. */
  public static Raster openImage(Location file, ReadOptions options) {
    try {
      Kind kind = Kind.of(file);
      if (!options.variable().isEmpty()
          && !EnumSet.of(Kind.MAT, Kind.HDF5, Kind.PARQUET).contains(kind)) {
        options.notices().accept(file.name() + " holds one array, so --variable has no effect.");
      }
      return switch (kind) {
        case ENVI -> EnviImage.open(file, options);
        case MAT -> MatImage.open(file, options);
        case HDF5 -> HdfImage.open(file, options);
        case TIFF -> TiffImage.open(file, options);
        case NUMPY -> NpyImage.open(file, options);
        case PARQUET -> ParquetImage.open(file, options);
        case TEXT -> CsvImage.open(file, options);
      };
    } catch (IOException e) {
      throw file.refuse("cannot be read", e);
    }
  }

  /** Reads a whole library from a file that needs no further word. */
  public static Library readLibrary(Location file) {
    return readLibrary(file, "", notice -> {});
  }

  /** Reads a whole library; {@code variable} names its array, or is empty. */
  public static Library readLibrary(Location file, String variable, Consumer<String> notices) {
    try {
      return switch (Kind.of(file)) {
        case TEXT -> CsvLibrary.read(file);
        case ENVI -> EnviLibrary.read(file, notices);
        case MAT -> MatLibrary.read(file, variable);
        case NUMPY -> matrix(file, variable);
        case HDF5 ->
            matrix(file, variable)
                .describedBy(HdfImage.companions(file, variable)::wavelengths, List.of());
        case TIFF, PARQUET ->
            throw file.refuse(
                "a library must be CSV, an ENVI spectral library, MAT, HDF5 or NumPy");
      };
    } catch (IOException e) {
      throw file.refuse("cannot be read", e);
    }
  }

  private static Library matrix(Location file, String variable) throws IOException {
    Raster raster = openImage(file, new ReadOptions(variable, ArrayLayout.PLANE, 0, notice -> {}));
    ImageInfo info = raster.info();
    if (info.bands() != 1) {
      throw file.refuse("holds a cube, not a matrix of spectra");
    }
    return Library.unlabelled(
        file, Products.unflatten(RasterCursor.readAll(raster)[0], info.lines(), info.samples()));
  }
}
