package io.unmix.internal.format.product;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.JoinedRaster;
import io.unmix.internal.format.array.Probe;
import io.unmix.internal.format.hdf.HdfView;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.stage.screening.Fill;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** NASA's EMIT: reflectance or radiance in the sensor's geometry, and the file of masks. */
final class Emit implements HdfProduct {
  private static final String AXES = "lines,samples,bands";

  /** What the reflectance holds in the bands of deep water vapour. */
  private static final double UNESTIMATED = -0.01f;

  /** The first bands of the mask, for a copy that has lost their names. */
  private static final List<String> FLAGS =
      List.of("Cloud flag", "Cirrus flag", "Water flag", "Spacecraft Flag", "Dilated Cloud Flag");

  @Override
  public Optional<Raster> open(HdfView hdf, ReadOptions options) throws IOException {
    if (hdf.axes("downtrack") != 1 || hdf.axes("crosstrack") != 1) {
      return Optional.empty();
    }
    Optional<String> path = hdf.array("reflectance|radiance").filter(found -> hdf.axes(found) == 3);
    if (path.isEmpty() && hdf.axes("mask") == 3 && options.variable().isEmpty()) {
      return Optional.of(mask(hdf, options));
    }
    if (path.isEmpty() || !HdfProduct.wants(options, path.get())) {
      return Optional.empty();
    }
    // The axes have names, which a copy saved in another order keeps.
    Raster cube = hdf.image(new ReadOptions(path.get(), options.axes(), 0, options.notices()));
    ImageInfo info =
        cube.info()
            .named(
                "EMIT "
                    + (path.get().equals("radiance") ? "L1B radiance" : "L2A reflectance")
                    + ", netCDF-4");
    info = info.with(info.calibration().withFlags(estimated(cube, options)));
    if (hdf.axes("location/glt_x") == 2 && hdf.axes("location/glt_y") == 2) {
      info = info.with(info.georeference().through(lookup(hdf, options)));
    }
    return Optional.of(new DescribedRaster(info, cube));
  }

  /** A subset may have lost the flags of the bands, but its values still show them. */
  private static double[] estimated(Raster cube, ReadOptions options) throws IOException {
    boolean[] good = cube.info().calibration().good();
    int[] bands = IntStream.range(0, good.length).filter(band -> good[band]).toArray();
    if (bands.length < good.length) {
      return new double[0];
    }
    double[] flags =
        Arrays.stream(Probe.unfiltered(cube, bands))
            .map(
                plane ->
                    Arrays.stream(plane)
                        .filter(value -> value > Fill.HIGHEST_MARKER)
                        .summaryStatistics())
            .mapToDouble(
                values ->
                    (float) values.getMin() == UNESTIMATED && (float) values.getMax() == UNESTIMATED
                        ? 0
                        : 1)
            .toArray();
    int[] lost = Arrays.stream(bands).filter(band -> flags[band] == 0).toArray();
    if (lost.length > 0) {
      options
          .notices()
          .accept(
              Notice.note(
                  "bands-without-values",
                  "Leaving out "
                      + lost.length
                      + " band(s) that hold EMIT's -0.01 in place of a reflectance: "
                      + Words.ranges(lost)
                      + "."));
    }
    return flags;
  }

  private static Raster lookup(HdfView hdf, ReadOptions options) throws IOException {
    List<Raster> planes =
        List.of(HdfProduct.plane(hdf, "location/glt_x"), HdfProduct.plane(hdf, "location/glt_y"));
    if (planes.get(0).info().lines() != planes.get(1).info().lines()
        || planes.get(0).info().samples() != planes.get(1).info().samples()) {
      throw hdf.file().refuse("its glt_x and glt_y differ in size. Download it again");
    }
    Raster table = JoinedRaster.of(planes, JoinedRaster.bandsOf(planes));
    Georeference place =
        HdfProduct.placed(
            hdf, hdf.numbers("", "geotransform"), hdf.text("", "spatial_ref"), options);
    return new DescribedRaster(table.info().with(place), table);
  }

  private static Raster mask(HdfView hdf, ReadOptions options) throws IOException {
    if (!options.isMask()) {
      throw hdf.file()
          .refuse(
              "this is EMIT's mask file. Name the RFL file as the image, with this one beside it or as --mask");
    }
    Raster flags = HdfProduct.cube(hdf, "mask", AXES, options);
    List<String> names = hdf.texts("sensor_band_parameters/mask_bands");
    ImageInfo info =
        flags
            .info()
            .withBandNames(
                names.isEmpty()
                    ? IntStream.range(0, flags.info().bands())
                        .mapToObj(
                            band -> band < FLAGS.size() ? FLAGS.get(band) : "Band " + (band + 1))
                        .toList()
                    : names);
    if (info.bandNames().stream().allMatch(name -> QualityLayer.named(name).isEmpty())) {
      throw hdf.file()
          .refuse(
              "this EMIT mask labels neither an aggregate flag nor one for clouds. Give another --mask, with --no-mask");
    }
    return new DescribedRaster(info, flags);
  }
}
