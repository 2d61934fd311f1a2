package io.unmix.internal.format.product;

import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.Flags;
import io.unmix.internal.format.array.JoinedRaster;
import io.unmix.internal.format.array.MaskedRaster;
import io.unmix.internal.format.array.View;
import io.unmix.internal.format.hdf.HdfView;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** ASI's PRISMA: a VNIR and a SWIR cube, joined in the order of their wavelengths. */
final class Prisma implements HdfProduct {
  private static final double LARGEST_NUMBER = 65535;

  /** Invalid and saturated values. The code 2 only says that a dark one was raised to zero. */
  private static final Flags DEFECTS = Flags.of("", "1,3");

  /** At level 1: defective, saturated and undefined values. */
  private static final Flags FIRST_DEFECTS = Flags.of("", "1,2,4");

  /** An error matrix as 0 for each value that is defective, and 1 for the others. */
  private record SoundValues(Raster source, Flags defects) implements View {
    @Override
    public Window window(List<Reader> readers, Region region) throws IOException {

      Window codes = readers.get(0).read(region);
      return (samples, band, first, count, out, to) -> {
        codes.decode(samples, band, first, count, out, to);
        for (int i = to; i < to + count; i++) {
          out[i] = out[i] != 0 && defects.raisedBy(out[i]) ? 0 : 1;
        }
      };
    }
  }

  @Override
  public Optional<Raster> open(HdfView hdf, ReadOptions options) throws IOException {
    Optional<String> vnir = hdf.array("HDFEOS/SWATHS/PRS_L(1|2[BCD])_HCO/Data Fields/VNIR_Cube");
    if (vnir.isEmpty()) {
      return Optional.empty();
    }
    String level = vnir.get().replaceFirst(".*PRS_(\\w+)_HCO.*", "$1");
    List<Raster> cubes = new ArrayList<>();
    List<Raster> errors = new ArrayList<>();
    for (String detector : List.of("Vnir", "Swir")) {
      String path = vnir.get().replace("VNIR", detector.toUpperCase(Locale.ROOT));
      if (HdfProduct.wants(options, path)) {
        cubes.add(
            detector(
                hdf, HdfProduct.cube(hdf, path, "lines,bands,samples", options), detector, level));
        String matrix =
            path.replace(
                "Cube", level.equals("L1") ? "PIXEL_SAT_ERR_MATRIX" : "PIXEL_L2_ERR_MATRIX");
        if (hdf.axes(matrix) == 3) {
          errors.add(
              HdfProduct.cube(
                  hdf, matrix, "lines,bands,samples", ReadOptions.automatic(notice -> {})));
        }
      }
    }
    if (cubes.isEmpty()) {
      return Optional.empty();
    }
    Raster image = joined(cubes, cubes);
    boolean flagged =
        errors.stream()
            .map(Prisma::shape)
            .toList()
            .equals(cubes.stream().map(Prisma::shape).toList());
    Raster sound =
        flagged
            ? new SoundValues(joined(cubes, errors), level.equals("L1") ? FIRST_DEFECTS : DEFECTS)
            : null;
    String content = cubes.size() == 1 ? image.info().format() : "HDF5, VNIR and SWIR joined";
    String system = Text.number(hdf.number("", "Epsg_Code"));
    double[] transform = level.equals("L2D") ? transform(hdf, image.info()) : new double[0];
    return Optional.of(
        new DescribedRaster(
            image
                .info()
                .named("PRISMA " + level + ", " + content)
                .withLayers(cubes.get(0).info().layers())
                .with(new Acquisition("", 0, sound))
                .with(HdfProduct.placed(hdf, transform, system, options)),
            image));
  }

  private static Raster detector(HdfView hdf, Raster cube, String name, String level) {
    int bands = cube.info().bands();
    double[] centres = hdf.numbers("", "List_Cw_" + name);
    double[] widths = hdf.numbers("", "List_Fwhm_" + name);
    double[] flags = hdf.numbers("", "List_Cw_" + name + "_Flags");
    boolean first = level.equals("L1");
    double offset =
        first ? -hdf.number("", "Offset_" + name) : hdf.number("", "L2Scale" + name + "Min");
    double gain =
        first
            ? 1 / hdf.number("", "ScaleFactor_" + name)
            : (hdf.number("", "L2Scale" + name + "Max") - offset) / LARGEST_NUMBER;
    if (centres.length != bands || !Double.isFinite(gain + offset)) {
      throw hdf.file()
          .refuse(
              "this PRISMA product lacks the scale of its "
                  + name.toUpperCase(Locale.ROOT)
                  + " cube, or a wavelength for each of its "
                  + bands
                  + " bands. Use the file as it was delivered");
    }
    // A wavelength of 0 marks a band that was not acquired.
    Calibration calibration =
        Calibration.uniform(bands, gain, offset, Double.NaN)
            .withFlags(centres)
            .withFlags(flags.length == bands ? flags : new double[0]);
    Wavelengths wavelengths =
        new Wavelengths(centres, widths.length == bands ? widths : new double[0], "nm");
    return MaskedRaster.withoutFill(
        new DescribedRaster(cube.info().with(calibration).with(wavelengths), cube),
        new double[bands]);
  }

  private static List<Integer> shape(Raster cube) {
    return List.of(cube.info().lines(), cube.info().samples(), cube.info().bands());
  }

  /** Arrays of the cubes' shapes, with their bands in the order of the cubes' wavelengths. */
  private static Raster joined(List<Raster> cubes, List<Raster> arrays) {
    if (cubes.size() == 1) {
      return arrays.get(0);
    }
    List<ImageInfo> infos = cubes.stream().map(Raster::info).toList();
    if (infos.get(0).lines() != infos.get(1).lines()
        || infos.get(0).samples() != infos.get(1).samples()) {
      throw infos
          .get(0)
          .file()
          .refuse("its VNIR and SWIR cubes differ in size. Choose one with --variable");
    }
    return JoinedRaster.of(
        arrays,
        JoinedRaster.bandsOf(cubes).stream()
            .filter(band -> infos.get(band.source()).calibration().good()[band.index()])
            .sorted(
                Comparator.comparingDouble(
                    band -> infos.get(band.source()).wavelengths().centres()[band.index()]))
            .toList());
  }

  /** The corners are centres of pixels. They have single precision, so the size is rounded. */
  private static double[] transform(HdfView hdf, ImageInfo info) {
    double left = hdf.number("", "Product_ULcorner_easting");
    double top = hdf.number("", "Product_ULcorner_northing");
    double width = size(hdf.number("", "Product_LRcorner_easting") - left, info.samples());
    double height = size(top - hdf.number("", "Product_LRcorner_northing"), info.lines());
    return new double[] {left - width / 2, width, 0, top + height / 2, 0, -height};
  }

  private static double size(double extent, int pixels) {
    double size = extent / (pixels - 1);
    return Math.abs(Math.rint(size) * (pixels - 1) - extent) <= 1 ? Math.rint(size) : size;
  }
}
