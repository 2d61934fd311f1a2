package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.FoldedMatrix;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A reference image: of fractions, or else of {@code classes}. */
record RasterReference(RasterValues fractions, List<String> names, boolean classes)
    implements Reference {
  private static final int MOST_LABELS = 4096;

  /** A list of as many pixels as a grid has takes its shape; MATLAB lists them column by column. */
  static Raster folded(Raster image, ImageInfo grid) throws IOException {
    ImageInfo info = image.info();
    boolean byColumn = info.format().startsWith("MAT");
    return info.samples() == 1 && grid.samples() > 1 && info.pixels() == grid.pixels()
        ? FoldedMatrix.of(
            new ArrayLayout(grid.lines(), grid.samples(), info.bands(), 0, 0, 1, byColumn)
                .info(info)
                .withBandNames(info.bandNames()),
            byColumn,
            image)
        : image;
  }

  /** With a band for each fraction. Any names that are given replace the file's own. */
  static RasterReference ofFractions(Raster image, List<String> given, Consumer<Notice> notices) {
    ImageInfo info = image.info();
    if (!given.isEmpty() && given.size() != info.bands()) {
      throw info.file()
          .refuse("it has " + info.bands() + " bands, and --reference-names names " + given.size());
    }
    List<String> names = given.isEmpty() ? info.bandNames() : given;
    // A GIS declares one no-data value for all bands, but a class that is absent is not missing.
    boolean zeroMissing = info.calibration().noData() == 0;
    boolean together = zeroMissing && info.bands() > 1;
    if (zeroMissing && !together) {
      notices.accept(
          Notice.note(
              "zero-is-nodata",
              info.file().name()
                  + " declares 0 as no-data, so the pixels without its class are not scored. gdal_edit -unsetnodata keeps them."));
    }
    return new RasterReference(
        together
            ? RasterValues.of(
                new DescribedRaster(info.with(info.calibration().withNoData(Double.NaN)), image),
                info.bands(),
                RasterReference::markAllZero)
            : RasterValues.of(image),
        given.isEmpty()
                && names.stream().allMatch(name -> name.matches("(?i)(band|b|layer)?[ _]*\\d+"))
            ? List.of()
            : names,
        false);
  }

  private static void markAllZero(double[][] planes, int count) {
    for (int p = 0; p < count; p++) {
      boolean zero = true;
      for (double[] plane : planes) {
        zero &= plane[p] == 0;
      }
      planes[0][p] = zero ? Double.NaN : planes[0][p];
    }
  }

  /** With one band whose values stand for classes. */
  static RasterReference ofClasses(Raster image, ClassLegend legend, Consumer<Notice> notices) {
    List<String> labels = List.copyOf(legend.names().values());
    if (labels.size() > MOST_LABELS) {
      throw image
          .info()
          .file()
          .refuse(
              Text.format(
                  "its legend is past the limit of %,d classes. Group them as the result's materials are",
                  MOST_LABELS));
    }
    List<String> spelled = ClassNames.distinct(labels, notices);
    List<String> names = spelled.stream().distinct().toList();
    Map<String, Integer> columns = new HashMap<>();
    for (int i = 0; i < labels.size(); i++) {
      columns.putIfAbsent(labels.get(i), names.indexOf(spelled.get(i)));
    }
    Location file = image.info().file();
    RasterValues.Decoding decoding =
        (planes, count) -> {
          for (int c = 1; c < planes.length; c++) {
            Arrays.fill(planes[c], 0, count, 0);
          }
          for (int p = 0; p < count; p++) {
            double value = planes[0][p];
            Integer own = Double.isNaN(value) ? null : columns.get(legend.nameOf(value, file));
            planes[0][p] = own == null ? Double.NaN : 0;
            if (own != null) {
              planes[own][p] = 1;
            }
          }
        };
    return new RasterReference(RasterValues.of(image, names.size(), decoding), names, true);
  }

  @Override
  public int size() {
    return fractions.size();
  }

  @Override
  public Overlay on(ImageValues image, Consumer<Notice> notices) throws IOException {
    Raster shaped = folded(fractions.raster(), image.info());
    return new GridPairing(new RasterValues(shaped, size(), fractions.decoding()), image, notices)
        .places();
  }
}
