package io.unmix.internal.format.envi;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.FlatRaster;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Opens a flat image under an ESRI header (NROWS, NCOLS), with that format's defaults. */
final class EsriImage {
  private static final Pattern MARK = Pattern.compile("(?im)^[ \\t]*n(rows|cols)[ \\t]+\\d");
  private static final Pattern WAVELENGTHS =
      Pattern.compile("(?is)\\bWAVELENGTHS\\s(.*?)\\bWAVELENGTHS_END");

  private final EnviFiles files;
  private final Location header;
  private final String text;
  private final Consumer<Notice> notices;
  private final Map<String, String> fields = new HashMap<>();

  private EsriImage(EnviFiles files, String text, Consumer<Notice> notices) {
    this.files = files;
    header = files.header();
    this.text = text;
    this.notices = notices;
    text.lines()
        .map(line -> line.strip().toLowerCase(Locale.ROOT).split("[\\s=]+", -1))
        .filter(words -> words.length > 1)
        .forEach(words -> fields.put(words[0], words[1]));
  }

  /** Nothing if the header is of another kind. */
  static Optional<FlatRaster> open(EnviFiles files, Consumer<Notice> notices) throws IOException {
    String text =
        Text.decode(files.header().readAll(Limits.HEADER_BYTES, "a header")).replace('\u00a0', ' ');
    return text.stripLeading().startsWith("ENVI") || !MARK.matcher(text).find()
        ? Optional.empty()
        : Optional.of(new EsriImage(files, text, notices).raster());
  }

  private FlatRaster raster() throws IOException {
    long lines = count("nrows", 0);
    long samples = count("ncols", 0);
    long bands = count("nbands", 1);
    Limits.checkShape(header, lines, samples, bands);
    long offset = count("skipbytes", 0);
    String layout =
        word(
                "layout",
                Interleave.named(files.data()).orElse(Interleave.BIL).name(),
                "(?i)bil|bip|bsq")
            .toUpperCase(Locale.ROOT);
    double noData = number("nodata", number("nodata_value", Double.NaN));
    SampleType type = type((files.data().length() - offset) / lines / samples / bands, noData);
    boolean bigEndian = word("byteorder", "m", "[iml].*").startsWith("m");
    ImageInfo info =
        ImageInfo.of(
                "ESRI " + layout,
                List.of(files.data(), header),
                (int) lines,
                (int) samples,
                (int) bands,
                type)
            .with(wavelengths((int) bands))
            .with(Calibration.uniform((int) bands, 1, 0, noData))
            .with(georeference(lines));
    FlatRaster raster =
        new FlatRaster(
            info, offset, bigEndian, Interleave.valueOf(layout).strides(lines, samples, bands));
    long row = samples * type.bytes();
    if (files.data().length() > raster.end()
        && (count("bandgapbytes", 0) > 0
            || count("totalrowbytes", 0) > row * bands
            || (layout.equals("BIL") && count("bandrowbytes", 0) > row))) {
      throw header.refuse(
          "padding between rows or bands is not supported. Export the image as GeoTIFF");
    }
    files.checkLength(raster);
    return fields.containsKey("byteorder")
        ? raster
        : ByteOrders.settled(
            raster,
            flat -> flat,
            header,
            "'BYTEORDER I' for little-endian numbers, or M for big-endian");
  }

  private SampleType type(long bytesPerValue, double noData) {
    String kind = fields.getOrDefault("pixeltype", "");
    boolean sized = fields.containsKey("nbits");
    long bits = count("nbits", 8 * bytesPerValue);
    boolean real =
        kind.startsWith("f")
            || (kind.isEmpty()
                && bits == 32
                && (!sized || files.data().name().matches("(?i).*\\.flt")));
    boolean signed = kind.startsWith("s") || (kind.isEmpty() && noData < 0 && bits > 8);
    return SampleType.of(
            real ? 'f' : signed ? 'i' : 'u', bits % 8 == 0 && bits <= 64 ? (int) bits / 8 : 0)
        .orElseThrow(
            () ->
                header.refuse(
                    bits
                        + "-bit values are not supported. Correct NBITS, or convert the image with gdal_translate"));
  }

  private Wavelengths wavelengths(int bands) {
    Matcher list = WAVELENGTHS.matcher(text);
    if (!list.find()) {
      return Wavelengths.NONE;
    }
    double[] centres =
        Arrays.stream(list.group(1).strip().split("\\s+", -1))
            .mapToDouble(EsriImage::parse)
            .toArray();
    if (centres.length != bands || !Arrays.stream(centres).allMatch(Double::isFinite)) {
      notices.accept(
          Notice.note(
              "wavelengths-ignored",
              header.name()
                  + " does not list one wavelength for each of its "
                  + bands
                  + " bands; the list is ignored."));
      return Wavelengths.NONE;
    }
    return new Wavelengths(centres, new double[0], "");
  }

  /** ULXMAP and ULYMAP are the centre of the first pixel. */
  private Georeference georeference(long lines) {
    double width = number("xdim", number("cellsize", 1));
    double height = number("ydim", number("cellsize", 1));
    double left = number("xllcorner", number("ulxmap", number("xllcenter", 0.5)) - width / 2);
    double bottom = number("yllcorner", number("yllcenter", Double.NaN) - height / 2);
    double top =
        Double.isNaN(bottom)
            ? number("ulymap", 0.5) + height / 2
            : bottom + (double) lines * height;
    return left == 0 && top == 1 && width == 1 && height == 1
        ? Georeference.NONE
        : MapGrid.of(new double[] {left, width, 0, top, 0, -height}, "").georeference();
  }

  private String word(String key, String fallback, String allowed) {
    String value = fields.getOrDefault(key, fallback);
    if (!value.matches(allowed)) {
      throw wrong(key, "known");
    }
    return value;
  }

  private long count(String key, long fallback) {
    double value = number(key, (double) fallback);
    if (value != Math.rint(value) || value < 0 || value > 1e15) {
      throw wrong(key, "a whole number, 0 or more");
    }
    return (long) value;
  }

  private double number(String key, double fallback) {
    String value = fields.get(key);
    if (value != null
        && !Double.isFinite(parse(value))
        && !(key.startsWith("nodata") && NumberStyle.missing(value))) {
      throw wrong(key, "a number");
    }
    return value == null ? fallback : parse(value);
  }

  private static double parse(String word) {
    return NumberStyle.POINT.parse(word.replace(',', '.'));
  }

  private BadInputException wrong(String key, String expected) {
    return header.refuse(
        key.toUpperCase(Locale.ROOT)
            + " is "
            + Text.quote(fields.getOrDefault(key, ""))
            + ", which is not "
            + expected
            + ". Correct the header");
  }
}
