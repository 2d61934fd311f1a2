package io.unmix.internal.format.product;

import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.FlagRaster;
import io.unmix.internal.format.array.Flags;
import io.unmix.internal.format.array.MaskedRaster;
import io.unmix.internal.format.hdf.HdfView;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Planet's Tanager: reflectance or radiance in an HDF-EOS5 grid (ortho) or swath (basic). */
final class Tanager implements HdfProduct {
  private static final String FIELDS = "HDFEOS/(GRIDS|SWATHS)/HYP/Data Fields/";

  @Override
  public Optional<Raster> open(HdfView hdf, ReadOptions options) throws IOException {
    String wanted = options.variable().replaceFirst("^/", "");
    Optional<String> path =
        wanted.isEmpty()
            ? hdf.array(FIELDS + "surface_reflectance").or(() -> hdf.array(FIELDS + "toa_radiance"))
            : Optional.of(wanted).filter(name -> name.matches(FIELDS + ".*"));
    if (path.isEmpty() || hdf.axes(path.get()) != 3) {
      return Optional.empty();
    }
    Raster cube = HdfProduct.cube(hdf, path.get(), "bands,lines,samples", options);
    ImageInfo info = cube.info();
    boolean ortho = path.get().contains("GRIDS");
    String grid = ortho ? String.join("", hdf.texts("HDFEOS INFORMATION/StructMetadata.0")) : "";
    String name =
        "Tanager " + (ortho ? "ortho " : "basic ") + path.get().replaceFirst(".*/", "") + ", HDF5";
    Raster image =
        new DescribedRaster(
            info.named(name)
                .with(HdfProduct.placed(hdf, transform(grid, info), system(hdf, grid), options)),
            cube);
    String empty = path.get().replaceFirst("[^/]*$", "nodata_pixels");
    if (hdf.axes(empty) != 2) {
      return Optional.of(image);
    }
    Raster flags = HdfProduct.plane(hdf, empty);
    if (flags.info().lines() != info.lines() || flags.info().samples() != info.samples()) {
      throw hdf.file()
          .refuse("its nodata_pixels is not of the size of its cube. Download it again");
    }
    return Optional.of(new MaskedRaster(image, FlagRaster.of(flags, Flags.ANY, 0)));
  }

  /** HDF-EOS gives the outer corners of a grid. */
  private static double[] transform(String grid, ImageInfo info) {
    double left = field(grid, "UpperLeftPointMtrs", 0);
    double top = field(grid, "UpperLeftPointMtrs", 1);
    double width = (field(grid, "LowerRightMtrs", 0) - left) / info.samples();
    double height = (top - field(grid, "LowerRightMtrs", 1)) / info.lines();
    return new double[] {left, width, 0, top, 0, -height};
  }

  private static String system(HdfView hdf, String grid) {
    double code = hdf.number("HDFEOS/GRIDS/HYP", "epsg_code");
    double zone = grid.contains("GCTP_UTM") ? field(grid, "ZoneCode", 0) : Double.NaN;
    return Text.number(Double.isNaN(code) ? (zone > 0 ? 32600 + zone : 32700 - zone) : code);
  }

  private static double field(String grid, String name, int index) {
    Matcher value = Pattern.compile(name + "\\s*=\\s*\\(?([^)\\n]*)").matcher(grid);
    String[] numbers = value.find() ? value.group(1).split(",", -1) : new String[0];
    return index < numbers.length ? NumberStyle.POINT.parse(numbers[index].strip()) : Double.NaN;
  }
}
