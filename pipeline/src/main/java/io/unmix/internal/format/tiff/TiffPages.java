package io.unmix.internal.format.tiff;

import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.AxisHints;
import io.unmix.internal.format.array.BandAxis;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.ReadOptions;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gives the pages of a TIFF file another meaning than bands, as a saved array's first axis has. */
final class TiffPages {

  private TiffPages() {}

  /**
   * The axes of several pages. A TIFF file's pages are images, and so bands, unless it is a saved
   * array or its values show otherwise.
   *
   * @param description that of the first page
   */
  static ArrayLayout layout(ChunkedRaster stored, String description, ReadOptions options)
      throws IOException {
    ImageInfo info = stored.info();
    Optional<SavedArray> saved = SavedArray.of(description);
    NamedArray array =
        new NamedArray(
            "",
            saved
                .map(SavedArray::shape)
                .filter(shape -> shape.length > 3 && !options.ordersAxes())
                .orElse(new long[] {info.bands(), info.lines(), info.samples()}));
    if (saved.isPresent() || options.ordersAxes()) {
      List<String> names =
          saved.filter(each -> each.axes().length() == 3).stream()
              .flatMap(each -> Stream.of(each.axes().split("")))
              .toList();
      return ArrayLayout.of(
          info.file(),
          array,
          new AxisHints(names, 0, 0, 0, false),
          options,
          false,
          layout -> as(stored, layout));
    }
    int bands = options.expectedBands() == info.bands() ? -1 : BandAxis.ofCube(stored, -1, false);
    if (bands == 0 || bands == 1) {
      throw info.file()
          .refuse(
              "its pages would be the bands, but its values have spectra along their "
                  + (bands == 0
                      ? "columns. Give --axes lines,bands,samples"
                      : "rows. Give --axes lines,samples,bands")
                  + ", or --axes bands,lines,samples for the pages");
    }
    return new ArrayLayout(info.lines(), info.samples(), info.bands(), 1, 2, 0, false);
  }

  /** The image if its pages, rows and columns are the axes of a layout. */
  static ChunkedRaster as(ChunkedRaster stored, ArrayLayout layout) {
    ImageInfo old = stored.info();
    // A matrix has an axis of length 1 for its samples.
    int sampleAxis = 3 - layout.lineAxis() - layout.bandAxis();
    // By axis of the image, that of the stored raster, whose bands come last.
    int[] from =
        IntStream.of(layout.lineAxis(), sampleAxis, layout.bandAxis())
            .map(axis -> (axis + 2) % 3)
            .toArray();

    return new ChunkedRaster(
        layout.info(
            old.format(),
            old.file(),
            old.type(),
            Wavelengths.NONE,
            Calibration.uniform(layout.bands(), 1, 0, old.calibration().noData()),
            Georeference.NONE),
        stored.array().along(from, new int[3]));
  }
}
