package io.unmix.internal.format.array;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.bands.Wavelengths;
import io.unmix.internal.passes.Words;
import io.unmix.internal.scene.ImageInfo;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** What the coordinates of a netCDF or Zarr array say about its bands. */
public final class CfBands {
  private CfBands() {}

  /**
   * An image with its bands' names, and with their coordinates if those are wavenumbers or it has
   * no wavelengths yet.
   */
  public static ImageInfo describe(
      ImageInfo info, CfVariable array, ArrayLayout layout, Consumer<Notice> notices) {
    List<CfVariable> dimensions = array.dimensions();
    if (info.bands() == 1) {
      double[] centre = array.numbers("wavelength");
      return info.withBandNames(List.of(array.name()))
          .with(centre.length == 1 ? new Wavelengths(centre, new double[0], "") : Wavelengths.NONE);
    }
    if (dimensions.isEmpty() || layout.bandAxis() < 0) {
      return info;
    }
    CfVariable axis = dimensions.get(layout.bandAxis());
    ImageInfo named = info.withBandNames(array.texts("long_name")).withBandNames(axis.labels());
    String unit = axis.text("units");
    boolean numbers =
        Wavelengths.isOtherScale(unit) || axis.name().matches("(?i)wave_?numbers?|raman.*");
    double[] centres = numbers || BandNames.isLength(unit) ? axis.values() : new double[0];
    Wavelengths known = info.wavelengths();
    if (centres.length == info.bands()
        && numbers
        && (!known.known() || Arrays.equals(centres, known.centres()))) {
      return named.with(
          new Wavelengths(
              centres,
              known.widths(),
              axis.name().matches("(?i)raman.*")
                  ? "Raman shift"
                  : Wavelengths.isOtherScale(unit) ? unit : "cm-1"));
    }
    if (known.known()) {
      return named;
    }
    return named.with(
        centres.length == info.bands() && Arrays.stream(centres).allMatch(centre -> centre > 0)
            ? new Wavelengths(centres, new double[0], unit)
            : BandNames.wavelengths(info.file(), labels(named, axis), notices));
  }

  /** The bands' names, or else their coordinates, which may be wavelengths or a count. */
  private static List<String> labels(ImageInfo info, CfVariable axis) {
    double[] places =
        info.bandNames().isEmpty() && axis.text("units").isEmpty() ? axis.values() : new double[0];
    return places.length == info.bands()
        ? Arrays.stream(places).mapToObj(place -> "band " + Words.rounded(place, 7)).toList()
        : info.bandNames();
  }
}
