package io.unmix.internal.format.tiff;

import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Wavelengths;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The values by band in the XML that GDAL keeps in a TIFF field. */
final class GdalMetadata {
  static final int TAG = 42112;
  static final int NO_DATA_TAG = 42113;

  private static final Pattern ITEM =
      Pattern.compile("<Item name=\"([^\"]*)\"([^<>]*)>([^<]*)</Item>");
  private static final Pattern SAMPLE = Pattern.compile("sample=\"(\\d{1,5})\"");

  private final Map<String, double[]> byName = new HashMap<>();
  private final int bands;
  private String unit = "";

  GdalMetadata(String xml, int bands) {
    this.bands = bands;
    for (Matcher item = ITEM.matcher(xml); item.find(); ) {
      String name = item.group(1).toLowerCase(Locale.ROOT);
      Matcher sample = SAMPLE.matcher(item.group(2));
      if (name.equals("wavelength_units")) {
        unit = Text.oneLine(item.group(3));
      } else if (name.matches("scale|offset|bbl|wavelength|fwhm|central_wavelength_um|fwhm_um")
          && sample.find()
          && Integer.parseInt(sample.group(1)) < bands) {
        byName.computeIfAbsent(name, this::unset)[Integer.parseInt(sample.group(1))] =
            NumberStyle.POINT.parse(item.group(3).strip());
      }
    }
  }

  private double[] unset(String name) {
    double[] values = new double[bands];
    Arrays.fill(values, Double.NaN);
    return values;
  }

  private double[] values(String name, double fallback) {
    return Arrays.stream(byName.computeIfAbsent(name, this::unset))
        .map(v -> Double.isFinite(v) ? v : fallback)
        .toArray();
  }

  private double[] complete(String name) {
    double[] values = values(name, Double.NaN);
    return Arrays.stream(values).allMatch(Double::isFinite) ? values : new double[0];
  }

  Calibration calibration(double noData) {
    return new Calibration(
            values("scale", 1), values("offset", 0), Calibration.none(bands).good(), noData)
        .withFlags(values("bbl", 1));
  }

  Wavelengths wavelengths() {
    if (complete("wavelength").length > 0 && !unit.equalsIgnoreCase("index")) {
      return new Wavelengths(complete("wavelength"), complete("fwhm"), unit);
    }
    return new Wavelengths(complete("central_wavelength_um"), complete("fwhm_um"), "um");
  }

  /** The field that names the bands. GDAL escapes a value twice, and so reads it. */
  static String describing(List<String> names) {
    return IntStream.range(0, names.size())
        .mapToObj(
            i ->
                "  <Item name=\"DESCRIPTION\" sample=\""
                    + i
                    + "\" role=\"description\">"
                    + Text.markup(Text.markup(names.get(i)))
                    + "</Item>\n")
        .collect(Collectors.joining("", "<GDALMetadata>\n", "</GDALMetadata>\n"));
  }
}
