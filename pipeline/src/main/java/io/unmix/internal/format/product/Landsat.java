package io.unmix.internal.format.product;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.bands.BandName;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Landsat 4 to 9: surface reflectance of Collection 2, and Level 1 as reflectance at the top of the
 * atmosphere.
 */
final class Landsat implements Mission {
  /**
   * The instrument, the satellite, the level, the date, the collection, and what follows the
   * product's name.
   */
  private static final Pattern NAME =
      Pattern.compile(
          "(L([COTEM])0([4-9])_(L[12][A-Z]{2}|CU|AK|HI)_\\d{6}_(\\d{8})_\\d{8}_0(\\d)(?:_(?:T1|T2|RT))?)(.*)");

  private static final String METADATA = "(?i)_MTL\\.(txt|xml|json)|";
  private static final String PARTS =
      "(?i)_((S[RT]_)?B\\d+\\w*|QA_\\w+|SR_(QA|ATMOS|CLOUD)_\\w+|ST_[A-Z]{2,5}|[SV][AZ]A)\\.tif|_(ANG|(S[RT]_)?stac|thumb_\\w+)\\.\\w+";

  /** Every band of surface reflectance in Collection 2 has these. */
  private static final double GAIN = 2.75e-5;

  private static final double OFFSET = -0.2;

  private static Optional<Location> product(Location path, String endings) {
    Matcher name = NAME.matcher(path.name());
    return name.matches() && name.group(7).matches(endings)
        ? Optional.of(path.parent().child(name.group(1)))
        : Optional.empty();
  }

  @Override
  public Optional<Location> named(Location path) {
    return product(path, METADATA);
  }

  @Override
  public Optional<Location> holding(Location file) {
    return product(file, PARTS);
  }

  private static Sensor sensor(MatchResult name) {
    return new Sensor(
        name.group(2).equals("M")
            ? "MSS"
            : name.group(2).equals("E") ? "ETM+" : name.group(3).compareTo("8") < 0 ? "TM" : "OLI");
  }

  @Override
  public Delivery delivery(Location product) throws IOException {
    return Delivery.of(
        product,
        sensor(NAME.matcher(product.name()).results().findFirst().orElseThrow()),
        Delivery.filesOf(product),
        "QA_PIXEL");
  }

  @Override
  public Optional<ImageInfo> describe(
      ImageInfo image, boolean offsetGiven, Consumer<Notice> notices) throws IOException {
    Matcher name = NAME.matcher(image.file().name());
    if (!name.matches()) {
      return Optional.empty();
    }
    boolean first = name.group(4).startsWith("L1");
    Sensor sensor = sensor(name);
    ImageInfo info =
        Mission.dated(
            sensor.describe(image),
            "Landsat " + name.group(3) + (first ? " level 1" : " level 2"),
            Mission.date(name.group(5), "uuuuMMdd"));
    // Collection 1 delivers surface reflectance under the name and the metadata of its level 1.
    boolean derived =
        first
            ? (name.group(7) + image.bandNames()).matches("(?i).*(sr|toa)_.*")
            : !name.group(6).equals("2");
    Optional<Location> file =
        Neighbours.of(image.file(), notice -> {})
            .find(
                name.group(1) + "_MTL.txt",
                name.group(1) + "_MTL.xml",
                name.group(1) + "_MTL.json");
    if (derived || !sensor.knows(image.bandNames()) || (first && file.isEmpty())) {
      if (!offsetGiven
          && image.type().integral()
          && !image.calibration().scaled()
          && !derived
          && !first) {
        notices.accept(
            Notice.warning(
                "scale-not-applied",
                image.file().name()
                    + " does not name Landsat's bands, so it is read as it is stored. If it holds the product's numbers, give --scale 0.0000275 --offset -0.2."));
      }
      return Optional.of(info);
    }
    if (file.isEmpty()) {
      return Optional.of(
          Mission.calibrated(info, image.file(), band -> GAIN, band -> OFFSET, 0, notices));
    }
    Mtl mtl =
        new Mtl(
            file.get(), Text.decode(file.get().readAll(Limits.HEADER_BYTES, "a metadata file")));
    String group = first ? "RADIOMETRIC_RESCALING" : "LEVEL2_SURFACE_REFLECTANCE_PARAMETERS";
    double sun =
        first ? Math.sin(Math.toRadians(mtl.number("IMAGE_ATTRIBUTES", "SUN_ELEVATION"))) : 1;
    if (!(sun > 0)) {
      throw file.get().refuse("the sun was below the horizon, so the scene has no reflectance");
    }
    return Optional.of(
        Mission.calibrated(
            info,
            file.get(),
            band ->
                mtl.number(group, "REFLECTANCE_MULT_BAND_" + BandName.key(band).substring(1)) / sun,
            band ->
                mtl.number(group, "REFLECTANCE_ADD_BAND_" + BandName.key(band).substring(1)) / sun,
            0,
            notices));
  }

  /**
   * The metadata as text, XML or JSON. In each, a key follows the name of its group, and groups
   * repeat keys.
   */
  private record Mtl(Location file, String text) {
    double number(String group, String key) {
      String[] parts = text.split(group, 3);
      Matcher value =
          Pattern.compile("\\b" + key + "[\\s=:\">]+([^\\s\"<,]+)[\\s\"<,]")
              .matcher(parts.length > 1 ? parts[1] : "");
      double number = value.find() ? NumberStyle.POINT.parse(value.group(1)) : Double.NaN;
      if (!Double.isFinite(number)) {
        throw file.refuse("it has no number for " + key + " in " + group + ". Download it again");
      }
      return number;
    }
  }
}
