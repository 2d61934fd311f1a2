package io.unmix.internal.format.product;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.hdf.HdfView;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import java.io.IOException;
import java.util.Arrays;

/** A product that is one HDF5 or netCDF-4 file. */
interface HdfProduct extends Product {

  /** Whether the options leave an array to be read. */
  static boolean wants(ReadOptions options, String path) {
    return options.variable().isEmpty() || options.variable().replaceFirst("^/", "").equals(path);
  }

  /** An array whose axes the product fixes. */
  static Raster cube(HdfView hdf, String path, String axes, ReadOptions options)
      throws IOException {
    options.requireAxes(hdf.file(), axes);
    return hdf.image(new ReadOptions(path, axes, 0, options.notices()));
  }

  /** An array of lines by samples. */
  static Raster plane(HdfView hdf, String path) throws IOException {
    return hdf.image(new ReadOptions(path, ArrayLayout.PLANE, 0, notice -> {}));
  }

  /** The place of a grid; none, with a notice, if the file lacks any part of it. */
  static Georeference placed(HdfView hdf, double[] transform, String system, ReadOptions options) {
    if (transform.length != 6 || !Arrays.stream(transform).allMatch(Double::isFinite)) {
      options
          .notices()
          .accept(
              Notice.note(
                  "no-map",
                  hdf.file().name()
                      + " gives no map grid, so the maps stay in the sensor's geometry."));
      return Georeference.NONE;
    }
    MapGrid grid = MapGrid.of(transform, system);
    if (!grid.hasSystem()) {
      options
          .notices()
          .accept(
              Notice.note(
                  "georeference-lost",
                  hdf.file().name() + " names no coordinate system, so the maps lack one."));
    }
    return grid.georeference();
  }
}
