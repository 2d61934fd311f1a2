package io.unmix.internal.format.product;

import io.unmix.internal.format.stac.Asset;
import io.unmix.internal.format.stac.Item;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.fs.GlobPattern;

/** Sorts the assets of a STAC Item into its bands and its other layers. */
record ItemAssets(Item item, Sensor sensor, ReadOptions options) {
  /** The nanometres from which light is emitted rather than reflected. */
  private static final double THERMAL = 3000;

  private static final double USUAL_METRES = 20;

  /** The share by which a centre may be off: HLS's Items have swapped those of B01 and B02. */
  private static final double MISSTATED = 0.1;

  static ItemAssets of(Item item, ReadOptions options) {
    String platform = item.acquisition().origin().platform();
    String signs = String.join(" ", platform, item.text("constellation"), item.names());
    boolean msi =
        signs.matches("(?is)s2[a-d].*|.*(sentinel.?2|_MSIL).*")
            || (platform.isEmpty() && item.number("processing_baseline") > 0);
    String sensor = msi ? "MSI" : "";
    if (item.names().contains("HLS.")) {
      sensor = item.names().contains("HLS.S30") ? "S30" : "OLI";
    } else if (platform.matches("landsat-\\d")) {
      sensor =
          Landsat.sensor(
                  item.text("instruments").matches("(?i).*mss.*"),
                  platform.charAt(platform.length() - 1) - '0')
              .name();
    }
    return new ItemAssets(item, new Sensor(sensor), options);
  }

  /** NASA lists each file twice, and its copy in S3 is open only within that cloud. */
  private List<Asset> images() {
    List<Asset> all = item.assets();
    return all.stream()
        .filter(
            asset ->
                asset.isOfType("tiff|\\.tif$")
                    && !asset.hasRole("visual.*|overview|thumbnail|preview"))
        .filter(asset -> all.stream().noneMatch(other -> asset.key().equals("s3_" + other.key())))
        .toList();
  }

  /** Those that --variable names, or else those that show the ground; by wavelength. */
  List<Asset> bands() {
    List<Asset> bands;
    if (!options.variable().isEmpty()) {
      GlobPattern keys = new GlobPattern("{" + options.variable().replace(" ", "") + "}");
      bands = images().stream().filter(asset -> keys.matches(asset.key())).toList();
    } else {
      bands = images().stream().filter(asset -> asset.bands() < 2 && showsGround(asset)).toList();
      // A camera or a spectrometer has all its bands in one file.
      bands =
          bands.isEmpty()
              ? images().stream().filter(asset -> asset.bands() != 1 && isSpectral(asset)).toList()
              : bands;
      if (bands.size() > 1 && !showsGround(bands.get(0))
          || bands.stream().filter(asset -> asset.bands() > 1).count() > 1) {
        throw item.refuse("does not say which of its images to use. " + choice());
      }
    }
    if (bands.isEmpty() || options.variable().split(",", -1).length > bands.size()) {
      throw item.assets().stream().anyMatch(asset -> asset.isOfType("jp2")) && images().size() < 2
          ? item.refuse(
              "has its bands in JPEG 2000, which is not supported. Search a collection of GeoTIFFs, such as Earth Search's sentinel-2-c1-l2a")
          : item.refuse("has no such bands in GeoTIFF. " + choice());
    }
    Function<Asset, String> key = asset -> BandName.key(name(asset, 0));
    return nearest(bands, asset -> key.apply(asset).isEmpty() ? asset.key() : key.apply(asset))
        .stream()
        .sorted(
            Comparator.<Asset>comparingDouble(asset -> centre(asset, 0))
                .thenComparingDouble(
                    asset -> Arrays.stream(BandName.order(List.of(name(asset, 0)))).sum()))
        .toList();
  }

  private String choice() {
    return "--variable chooses among its assets: "
        + Words.listed(item.assets().stream().map(Asset::key).toList(), 40);
  }

  /** Of the assets that hold one thing at several resolutions, the nearest to that wanted. */
  private Collection<Asset> nearest(List<Asset> assets, Function<Asset, String> content) {
    double wanted = options.resolution() > 0 ? options.resolution() : USUAL_METRES;
    Map<String, Asset> chosen = new LinkedHashMap<>();
    for (Asset asset : assets) {
      Asset rival = chosen.putIfAbsent(content.apply(asset), asset);
      double own = asset.metres();
      double other = rival == null ? 0 : rival.metres();
      if (rival != null && !(own > other || own < other)) {
        throw item.refuse(
            "has the same in " + rival.key() + " and in " + asset.key() + ". " + choice());
      }
      if (rival != null && Math.abs(own - wanted) < Math.abs(other - wanted)) {
        chosen.put(content.apply(asset), asset);
      }
    }
    return chosen.values();
  }

  private static boolean isSpectral(Asset asset) {
    return BandName.isSpectral(asset.key())
        && QualityLayer.named(layerName(asset)).isEmpty()
        && !asset.hasRole("cloud|data-mask|metadata|temperature");
  }

  private boolean showsGround(Asset asset) {
    String code = code(asset, 0);
    if (!code.isEmpty()) {
      return isSpectral(asset)
          && sensor.surfaceBands().stream().map(BandName::key).anyMatch(BandName.key(code)::equals)
          && !(sensor.isCoarse(code) && options.resolution() < Sensor.COARSE);
    }
    String key = BandName.key(name(asset, 0));
    return isSpectral(asset)
        && !(asset.text(0, "common_name") + " " + key).matches(".*(pan|cirrus).*")
        && (centre(asset, 0) < THERMAL || BandName.isColour(key));
  }

  /**
   * The sensor's own name of a band, wherever the catalogue has put it, or else by its wavelength
   * or its colour; or empty. A name far from its wavelength follows another numbering, as those of
   * Landsat 1 to 3 do, and those of a file that merely counts its bands.
   */
  String code(Asset asset, int band) {
    double stated = stated(asset, band);
    double slack = asset.bands() < 2 ? MISSTATED : 0;
    Stream<String> ofFile =
        Stream.of(
            asset.key(),
            Catalogue.bandIn(item.file().child(asset.fileName())).orElse(""),
            asset.fileName());
    return Stream.concat(
            Stream.of(asset.text(band, "name")), asset.bands() < 2 ? ofFile : Stream.empty())
        .map(name -> name.replaceFirst("(?i)^(OLI|TM|ETM|MSS)_|\\.tiff?$", ""))
        .filter(name -> sensor.centreOf(name) > 0)
        .filter(name -> !(Math.abs(stated / sensor.centreOf(name) - 1) > slack))
        .findFirst()
        .orElseGet(() -> stated > 0 ? sensor.bandAt(stated) : sensor.bandOf(label(asset, band)));
  }

  /** Its code, or else any name that it has. */
  String name(Asset asset, int band) {
    return code(asset, band).isEmpty() ? label(asset, band) : code(asset, band);
  }

  /** A word for the correction may come before a colour, as in nbart_red, and is left out. */
  private static String label(Asset asset, int band) {
    String own =
        asset.text(band, "name").isEmpty() && asset.bands() < 2
            ? asset.key()
            : asset.text(band, "name");
    return Stream.of(own, own.replaceFirst("^[a-z]+_", ""))
        .filter(name -> BandName.isColour(BandName.key(name)))
        .findFirst()
        .orElse(own);
  }

  private static double stated(Asset asset, int band) {
    double centre = asset.number(band, "center_wavelength");
    return centre * nanometres(centre);
  }

  /** In nanometres, or NaN. The sensor's own comes first, since catalogues misstate it. */
  double centre(Asset asset, int band) {
    double own = sensor.centreOf(code(asset, band));
    return own > 0 ? own : stated(asset, band);
  }

  /** The sensor's own comes first, since catalogues give up to four times as much. */
  double width(Asset asset, int band) {
    double own = sensor.widthOf(code(asset, band));
    return own > 0
        ? own
        : asset.number(band, "full_width_half_max")
            * nanometres(asset.number(band, "center_wavelength"));
  }

  /** STAC prescribes micrometres, which not every catalogue has noticed. */
  private static double nanometres(double centre) {
    return centre > 100 ? 1 : 1000;
  }

  /** The images that are no bands, under names that tell their kinds. */
  List<ImageInfo.Layer> layers() throws IOException {
    List<Asset> others = images().stream().filter(asset -> !isSpectral(asset)).toList();
    List<ImageInfo.Layer> layers = new ArrayList<>();
    for (Asset asset : nearest(others, asset -> asset.key().replaceFirst("_\\d+m$", ""))) {
      layers.add(new ImageInfo.Layer(asset.file(), "", layerName(asset)));
    }
    return layers;
  }

  private static String layerName(Asset asset) {
    return Stream.of(asset.key(), asset.fileName())
        .filter(name -> QualityLayer.named(name).isPresent())
        .findFirst()
        .orElse(
            asset.hasRole("cloud") && !asset.key().equals("cloud")
                ? asset.key() + "/cloud"
                : asset.key());
  }
}
