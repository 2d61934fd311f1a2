package io.unmix.internal.format.array;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.bands.SpectralUnit;
import io.unmix.internal.math.bands.WavelengthLabel;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the coordinates of a netCDF or Zarr array say about its bands. */
public final class CfBands {
  /** The coordinates that may place the bands, beside that of their own axis. */
  private static final List<String> OTHERS =
      List.of(
          "wavelength",
          "wavelengths",
          "center_wavelength",
          "wvl",
          "wl",
          "wavenumber",
          "wavenumbers",
          "raman_shift",
          "energy");

  private CfBands() {}

  /** An image with its bands' names, and with their places in the unit that is stated. */
  public static ImageInfo describe(
      ImageInfo info, CfVariable array, ArrayLayout layout, Consumer<Notice> notices) {
    if (info.bands() == 1) {
      double[] centre = array.numbers("wavelength");
      return info.withBandNames(List.of(array.name()))
          .with(centre.length == 1 ? listed(centre, new double[0], array) : Wavelengths.NONE);
    }
    List<CfVariable> dimensions = array.dimensions();
    CfVariable axis =
        dimensions.isEmpty()
            ? new StatedAxis("", "", new double[0])
            : dimensions.get(layout.bandAxis());
    ImageInfo named =
        info.withBandNames(axis.labels().isEmpty() ? names(info, array, axis) : axis.labels());
    Wavelengths known = info.wavelengths();
    return named.with(
        Stream.concat(Stream.of(axis), OTHERS.stream().flatMap(name -> array.near(name).stream()))
            .flatMap(coordinate -> placed(coordinate, coordinate.equals(axis), info).stream())
            .findFirst()
            .orElseGet(
                () ->
                    known.known()
                        ? listed(known.centres(), known.widths(), array)
                        : BandNames.wavelengths(info.file(), labels(named, axis), notices)));
  }

  private static Wavelengths listed(double[] centres, double[] widths, CfVariable array) {
    return SpectralUnit.of(centres, widths, array.text("wavelength_units"));
  }

  /**
   * Nothing unless its unit or its name says what it measures. Only the lengths of the bands' own
   * axis overrule other wavelengths.
   */
  private static Optional<Wavelengths> placed(CfVariable coordinate, boolean own, ImageInfo info) {
    String stated = coordinate.text("units") + coordinate.text("unit");
    String unit = WavelengthLabel.unit(coordinate.name(), stated);
    // Metres are also the unit of depths and heights.
    boolean spectral =
        SpectralUnit.isKnown(unit) && !coordinate.name().matches("(?i)z|depth|height|lev.*");
    double[] centres = spectral ? coordinate.values() : new double[0];
    Wavelengths known = info.wavelengths();
    return centres.length == info.bands()
            && (!known.known()
                || (own && SpectralUnit.isLength(unit))
                || Arrays.equals(centres, known.centres()))
            && Arrays.stream(centres).allMatch(Double::isFinite)
        ? Optional.of(SpectralUnit.of(centres, known.widths(), unit))
            .filter(found -> !found.lengths() || Arrays.stream(centres).allMatch(c -> c >= 0))
        : Optional.empty();
  }

  /**
   * rioxarray numbers the bands from 1 and lists their names in an attribute, which stays as it is
   * when bands are chosen or reordered.
   */
  private static List<String> names(ImageInfo info, CfVariable array, CfVariable axis) {
    List<String> names = array.texts("long_name");
    double[] numbers = axis.values();
    if (numbers.length != info.bands()
        || !Arrays.stream(numbers).allMatch(n -> n % 1 == 0 && n >= 1 && n <= names.size())) {
      return names;
    }
    if (names.size() == numbers.length
        && IntStream.range(0, numbers.length).anyMatch(band -> numbers[band] != band + 1)) {
      throw info.file()
          .refuse(
              "its bands have been reordered, and nothing says whether the attribute long_name was too. Save it with the bands' names as the coordinate "
                  + axis.name());
    }
    return Arrays.stream(numbers).mapToObj(number -> names.get((int) number - 1)).toList();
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
