package io.unmix.internal.result;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.vector.Rings;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.json.Json;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.secret.Secrets;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.zones.GlobeOutline;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/** Describes a result's GeoTIFFs as an Item of STAC 1.0, which every STAC client reads. */
public final class StacItem {
  private static final String FILE = "item.json";
  private static final List<String> EXTENSIONS =
      List.of("eo/v1.1.0", "projection/v1.1.0", "raster/v1.1.0");

  /** STAC demands a time, so an image without one gets a span that says nothing. */
  private static final List<String> ANY_TIME = List.of("1970-01-01", "2099-12-31");

  private static final Pattern CLOCK = Pattern.compile("[T ](\\d\\d:\\d\\d)(:\\d\\d)?");

  private StacItem() {}

  /** Its name, if maps of this format and place have one. */
  public static List<String> files(MapFormat format, ImageInfo maps) {
    return format.showsDominant()
            && MapGrid.of(maps.georeference()).filter(MapGrid::hasSystem).isPresent()
        ? List.of(FILE)
        : List.of();
  }

  /** Stages it after the maps, if it is among the result's files. */
  public static void write(ResultDirectory result, ImageInfo maps, Summary summary)
      throws IOException {
    if (!result.files().contains(FILE)) {
      return;
    }
    MapGrid grid = MapGrid.of(maps.georeference()).orElseThrow();
    ObjectNode item = Json.object().put("type", "Feature").put("stac_version", "1.0.0");
    ArrayNode extensions = item.putArray("stac_extensions");
    EXTENSIONS.forEach(
        name -> extensions.add("https://stac-extensions.github.io/" + name + "/schema.json"));
    String title = summary.isComposite() ? "composite" : Secrets.masked(maps.title());
    int step = maps.acquisition().step();
    item.put(
        "id",
        title
            + (step > 0
                ? "_" + step
                : summary.lastDay() == null ? "" : "_" + summary.image().date()));
    place(item, GlobeOutline.of(grid, maps.lines(), maps.samples()));

    ObjectNode properties = item.putObject("properties");
    date(properties, summary);
    double[] t = grid.transform();
    properties.put("proj:epsg", grid.epsg() > 0 ? grid.epsg() : null);
    if (grid.epsg() == 0) {
      properties.put("proj:wkt2", grid.text());
    }
    properties.set("proj:shape", Json.tree(new int[] {maps.lines(), maps.samples()}));
    properties.set("proj:transform", Json.tree(new double[] {t[1], t[2], t[0], t[4], t[5], t[3]}));
    summary.verdict().ifPresent(verdict -> properties.put("unmix:verdict", verdict.level()));
    properties.put("unmix:rejected", result.rejects(summary.verdict()));

    item.putArray("links");
    ObjectNode assets = item.putObject("assets");
    for (String name : result.files()) {
      if (name.endsWith(".tif") && !name.equals(CountedMaps.PREVIEW)) {
        asset(assets.putObject(name.replace(".tif", "")), result.staged(name), summary);
      }
    }
    result.staged(FILE).write(Json.text(item));
  }

  private static void place(ObjectNode item, List<double[]> rings) {
    if (rings.isEmpty()) {
      item.putNull("geometry");
      return;
    }
    List<List<List<double[]>>> polygons =
        rings.stream()
            .map(
                ring ->
                    List.of(
                        IntStream.range(0, ring.length / 2)
                            .mapToObj(i -> Arrays.copyOfRange(ring, 2 * i, 2 * i + 2))
                            .toList()))
            .toList();
    item.putObject("geometry")
        .put("type", rings.size() == 1 ? "Polygon" : "MultiPolygon")
        .set("coordinates", Json.tree(rings.size() == 1 ? polygons.get(0) : polygons));
    Envelope west = Rings.box(rings.get(0));
    Envelope east = Rings.box(rings.get(rings.size() - 1));
    boolean round = west.getWidth() + east.getWidth() > 360 - 1e-6 && rings.size() > 1;
    item.putArray("bbox")
        .add(round ? -180 : west.getMinX())
        .add(Math.min(west.getMinY(), east.getMinY()))
        .add(round ? 180 : east.getMaxX())
        .add(Math.max(west.getMaxY(), east.getMaxY()));
  }

  private static void date(ObjectNode properties, Summary summary) {
    String date = Objects.toString(summary.image().date(), "");
    String day = Acquisition.dateIn(date);
    String last = summary.lastDay();
    Matcher time = CLOCK.matcher(Objects.toString(summary.image().time(), date));
    String clock =
        time.find() ? time.group(1) + Objects.toString(time.group(2), ":00") : "00:00:00";
    properties.put("datetime", day.isEmpty() ? null : day + "T" + clock + "Z");
    if (day.isEmpty() || last != null) {
      properties.put("start_datetime", (day.isEmpty() ? ANY_TIME.get(0) : day) + "T00:00:00Z");
      properties.put("end_datetime", (day.isEmpty() ? ANY_TIME.get(1) : last) + "T23:59:59Z");
    }
  }

  private static void asset(ObjectNode asset, Location file, Summary summary) {
    ImageInfo info = Formats.openImage(file, ReadOptions.automatic(notice -> {})).info();
    boolean tiled = info.type().integral() || "cog".equals(summary.run().options().get("format"));
    asset.put("href", "./" + file.name());
    asset.put(
        "type", "image/tiff; application=geotiff" + (tiled ? "; profile=cloud-optimized" : ""));
    asset.putArray("roles").add("data");
    for (String band : info.bandNames()) {
      asset.withArray("eo:bands").addObject().put("name", band);
    }
    for (int band = 0; band < info.bands(); band++) {
      asset
          .withArray("raster:bands")
          .addObject()
          .put("data_type", info.type().toString())
          .put("nodata", info.calibration().noData());
    }
  }
}
