package io.unmix.internal.format.sidecar;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.BandNames;
import io.unmix.internal.format.array.ProcessingBaseline;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.SpectralUnit;
import io.unmix.internal.math.bands.WavelengthLabel;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.storage.Location;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** GDAL's metadata about bands, whether a TIFF field holds it or an .aux.xml file. */
public final class GdalItems {
  /** The band of an item that belongs to the whole image. */
  public static final int IMAGE = -1;

  private static final String CENTRES = "(netcdf_dim_)?" + WavelengthLabel.VARIABLE + "(_nm)?";
  private static final String WIDTHS = "fwhm(_nm)?|bandwidth|full_width_half_max";
  private static final Pattern QUANTITY =
      Pattern.compile("(\\S{1,400}?)\\s*(?i:" + SpectralUnit.LENGTH + ")?");

  private final Location source;
  private final int bands;

  /** By name, then band. */
  private final Map<String, Map<Integer, String>> items = new TreeMap<>();

  private final Map<String, Map<Integer, String>> properties = new TreeMap<>();

  /** Starts with none. */
  public GdalItems(Location source, int bands) {
    this.source = source;
    this.bands = bands;
  }

  /** Notes a free item of any domain. Bands count from 0. */
  public void item(int band, String name, String value) {
    put(items, band, name, value);
  }

  /** Notes what GDAL itself acts on: a band's scale, offset, nodata or description. */
  public void property(int band, String name, String value) {
    put(properties, band, name, value);
  }

  private static void put(
      Map<String, Map<Integer, String>> all, int band, String name, String value) {
    all.computeIfAbsent(
            name.strip().toLowerCase(Locale.ROOT).replace(' ', '_'), key -> new TreeMap<>())
        .put(band, Text.oneLine(value));
  }

  /** What they say about an image. The names of bands count only if it has no wavelengths yet. */
  public Description describe(ImageInfo info, Consumer<Notice> notices) {
    List<String> names = names();
    double[] gains = property("scale");
    double[] offsets = property("offset");
    double[] noData = property("nodata");
    if (!info.calibration().scaled()
        && Arrays.stream(gains).allMatch(gain -> Double.isNaN(gain) || gain == 1)) {
      Arrays.setAll(
          gains, band -> BandName.isSpectral(names.get(band)) ? gainOf(band, info) : Double.NaN);
      Arrays.setAll(
          offsets,
          band ->
              Double.isNaN(offsets[band]) || offsets[band] == 0
                  ? offsetOf(band, gains[band], info)
                  : offsets[band]);
    }
    if (info.type().integral() && Double.isNaN(info.calibration().noData())) {
      Arrays.setAll(
          noData,
          band ->
              Double.isNaN(noData[band]) ? number(ofImage("special_value_nodata")) : noData[band]);
    }
    Wavelengths stated = wavelengths(notices);
    return new Description(
        source,
        stated.known() || info.wavelengths().known() ? stated : inNames(notices),
        gains,
        offsets,
        flags(notices),
        noData,
        names,
        number(ofImage("special_value_saturated")));
  }

  /**
   * By the items of CF, ENVI, FORCE and Sentinel-2, which GDAL itself does not act on. Their
   * divisors outlive a conversion to reflectance, so they count only for integers.
   */
  private double gainOf(int band, ImageInfo info) {
    double scale = ofBand("scale", band);
    if (isPacked(band, info)) {
      return stated("scale_factor", band);
    }
    double divisor =
        DoubleStream.of(
                scale,
                number(ofImage("reflectance_scale_factor")),
                number(ofImage("boa_quantification_value")),
                number(ofImage("quantification_value")))
            .filter(each -> each > 0)
            .findFirst()
            .orElse(Double.NaN);
    return scale <= 1 ? scale : info.type().integral() ? 1 / divisor : Double.NaN;
  }

  private double offsetOf(int band, double gain, ImageInfo info) {
    double baseline = number(ofImage("processing_baseline"));
    return DoubleStream.of(
            ofBand("offset", band),
            isPacked(band, info) && !Double.isNaN(gain) ? stated("add_offset", band) : Double.NaN,
            ofBand("boa_add_offset", band) * gain,
            ofBand("radio_add_offset", band) * gain,
            // ESA's numbers have this offset from baseline 04.00 on, which a copy may not repeat.
            ProcessingBaseline.hasOffset(baseline) ? -1000 * gain : Double.NaN)
        .filter(Double::isFinite)
        .findFirst()
        .orElse(Double.NaN);
  }

  /** As CF has it. An offset in counts is HDF4's, which is taken off before the scale. */
  private boolean isPacked(int band, ImageInfo info) {
    double factor = stated("scale_factor", band);
    return info.type().integral()
        && factor > 0
        && factor < 1
        && !(Math.abs(stated("add_offset", band)) >= 1);
  }

  private double stated(String name, int band) {
    return Double.isNaN(ofBand(name, band)) ? ofBand(name, IMAGE) : ofBand(name, band);
  }

  private double ofBand(String name, int band) {
    return number(items.getOrDefault(name, Map.of()).getOrDefault(band, ""));
  }

  private Wavelengths inNames(Consumer<Notice> notices) {
    Wavelengths found = BandNames.wavelengths(source, names(), notices);
    return found.known() ? new Wavelengths(found.centres(), list(WIDTHS), found.unit()) : found;
  }

  /** The stored numbers that mark a missing pixel if it has them all; or none. */
  public double[] fill() {
    return list("nodata_values");
  }

  /** Some writers flag only the bad bands. */
  private double[] flags(Consumer<Notice> notices) {
    double[] all = list("bbl|good_wavelengths");
    if (all.length == 0
        && !items.getOrDefault("bbl", Map.of()).containsKey(0)
        && Arrays.stream(ofImage("bbl").split("[^\\d.]+", -1))
            .anyMatch(flag -> number(flag) == 0)) {
      notices.accept(
          Notice.note(
              "bad-bands-ignored",
              source.name()
                  + " lists bad bands, but not one flag for each of "
                  + bands
                  + " bands."));
    }
    return all.length > 0 ? all : byBand(items.getOrDefault("bbl", Map.of()));
  }

  private Wavelengths wavelengths(Consumer<Notice> notices) {
    String unit =
        named("wavelength_units?")
            .flatMap(byBand -> byBand.values().stream())
            .findFirst()
            .orElse("");
    if (list(CENTRES).length > 0 && !unit.equalsIgnoreCase("index")) {
      return new Wavelengths(
          list(CENTRES), list(WIDTHS), unit.equalsIgnoreCase("unknown") ? "" : unit);
    }
    double[] micrometres = list("central_wavelength_um");
    if (micrometres.length > 0) {
      return new Wavelengths(micrometres, list("fwhm_um"), "um");
    }
    // Converting from netCDF leaves the coordinate of each band, and that dimension's unit.
    String dimension = ofImage("netcdf_dim_extra").replaceAll("[{}]", "").toLowerCase(Locale.ROOT);
    double[] coordinates = list(Pattern.quote("netcdf_dim_" + dimension));
    if (coordinates.length > 0 && SpectralUnit.isLength(ofImage(dimension + "#units"))) {
      return new Wavelengths(coordinates, new double[0], ofImage(dimension + "#units"));
    }
    if (named(CENTRES).findAny().isPresent() && !unit.equalsIgnoreCase("index")) {
      notices.accept(
          Notice.note(
              "wavelengths-ignored",
              source.name()
                  + " does not list one wavelength for each of "
                  + bands
                  + " bands; the list is ignored."));
    }
    return Wavelengths.NONE;
  }

  /** Converting from ENVI also leaves the names as Band_1 and so on, even of bands left out. */
  private List<String> names() {
    Map<Integer, String> descriptions = properties.getOrDefault("description", Map.of());
    boolean listed = descriptions.isEmpty() && ofImage("band_" + (bands + 1)).isEmpty();
    return IntStream.range(0, bands)
        .mapToObj(b -> listed ? ofImage("band_" + (b + 1)) : descriptions.getOrDefault(b, ""))
        .toList();
  }

  private String ofImage(String name) {
    return items.getOrDefault(name, Map.of()).getOrDefault(IMAGE, "");
  }

  private Stream<Map<Integer, String>> named(String pattern) {
    return items.entrySet().stream()
        .filter(entry -> entry.getKey().matches(pattern))
        .map(Map.Entry::getValue);
  }

  private double[] property(String name) {
    return byBand(properties.getOrDefault(name, Map.of()));
  }

  private double[] byBand(Map<Integer, String> values) {
    return IntStream.range(0, bands).mapToDouble(b -> number(values.getOrDefault(b, ""))).toArray();
  }

  /** A number for every band, from the bands' own items or else from one list; or none. */
  private double[] list(String pattern) {
    Stream<double[]> lists =
        named(pattern)
            .map(values -> values.getOrDefault(IMAGE, "").split("[\\s,;{}\\[\\]()'\"]+", -1))
            .map(
                words ->
                    Arrays.stream(words)
                        .filter(w -> !w.isEmpty())
                        .mapToDouble(GdalItems::number)
                        .toArray());
    return Stream.concat(
            named(pattern)
                .map(this::byBand)
                .map(values -> WavelengthLabel.completed(values, names())),
            lists)
        .filter(
            values -> values.length == bands && Arrays.stream(values).allMatch(Double::isFinite))
        .findFirst()
        .orElse(new double[0]);
  }

  private static double number(String text) {
    Matcher quantity = QUANTITY.matcher(text);
    return quantity.matches()
        ? NumberStyle.POINT.parse(quantity.group(1).replace(',', '.'))
        : Double.NaN;
  }
}
