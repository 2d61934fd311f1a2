package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.internal.zones.Areas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * From polygons to areas and scores, against GDAL. A word that starts with @ is a generated file.
 */
@Tag("system")
class PlacesTest {
  private static final String KNOWN = " --endmembers @library.csv --sum-to-one --dense";
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir static Path directory;
  private static Result plain;

  @BeforeAll
  static void generate() {
    Python.run("places.py", directory);
    plain = run("run @utm.tif" + KNOWN);
  }

  private static String in(String command) {
    return command.replace("@", directory + "/");
  }

  private static Result run(String command) {
    return Cli.result(directory, in(command));
  }

  private static JsonNode json(String name) throws IOException {
    return JSON.readTree(directory.resolve(name).toFile());
  }

  private static Map<String, List<Areas.Row>> areas(Result result) throws IOException {
    return Areas.in(SparkFlags.storage(Map.of()).resolve(result.directory().toString())).byZone();
  }

  private static void agrees(List<Areas.Row> rows, JsonNode expected) {
    assertThat(rows).extracting(Areas.Row::material).containsExactly("grass", "water", "=Bäume");
    for (int j = 0; j < 3; j++) {
      assertThat(rows.get(j).validPixels()).isEqualTo(expected.get(0).asLong());
      double area = expected.get(1 + j).asDouble();
      assertThat(expected.get(0).asLong() > 0 ? rows.get(j).seenArea() : 0)
          .isCloseTo(area, within(1e-4 * area));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "utm, geojson",
    "utm, shp",
    "rotated, gpkg",
    "rotated, shp",
    "degrees, shp",
    "pacific, gpkg",
    "mercator, geojson",
    "feet, shp",
    "british, shp",
    "british, gpkg:districts",
    "polar, shp"
  })
  void areasByZoneAreThoseOfGdal(String grid, String format) throws IOException {
    Result result =
        run(
            "run @"
                + grid
                + ".tif --zones @"
                + grid
                + "."
                + format
                + " --zone-field district"
                + KNOWN);
    Map<String, List<Areas.Row>> found = areas(result);
    assertThat(found.keySet()).containsExactly("all", "Süd, <b>", "=1+1", "twin", "away");
    JsonNode expected = json("expected.json").get(grid);
    found.forEach((zone, rows) -> agrees(rows, expected.get(zone)));
    found.forEach(
        (zone, rows) -> {
          double whole = expected.get(zone).get(4).asDouble();
          assertThat(rows.get(0).zoneArea()).as(zone).isCloseTo(whole, within(1e-4 * whole));
          double seen =
              IntStream.rangeClosed(1, 3)
                  .mapToDouble(j -> expected.get(zone).get(j).asDouble())
                  .sum();
          assertThat(rows.get(0).seenFraction()).isCloseTo(seen / whole, within(1e-4));
          assertThat(Double.isNaN(rows.get(0).area())).isEqualTo(seen < 0.9 * whole);
        });
    assertThat(result.text("areas.csv")).contains("\n'=1+1,'=Bäume,");
    assertThat(result.text("report.html"))
        .contains("Süd, &lt;b&gt;", "class=\"scale\"", "1 of the 4 features")
        .doesNotContain(directory.toString());
  }

  @Test
  void abundancesThatAreNoFractionsHaveNoArea() throws IOException {
    Result result = run("run @utm.tif --endmembers @library.csv");
    assertThat(areas(result).get("all"))
        .allMatch(
            row ->
                Double.isNaN(row.area())
                    && Double.isNaN(row.meanFraction())
                    && row.meanAbundance() > 0.3);
    assertThat(result.summary().path("notices").toString())
        .contains("--cover, --fractions or --sum-to-one");
  }

  @ParameterizedTest
  @ValueSource(strings = {"utm.tif", "tiled.tif", "bsq.img", "bip.img", "z.zarr"})
  void anAreaOfInterestGivesItsWindow(String image) throws IOException {
    Result result = run("run @" + image + " --aoi @aoi.geojson" + KNOWN);
    agrees(areas(result).get("all"), json("expected.json").at("/utm/Süd, <b>"));
    assertThat(result.text("abundances.hdr"))
        .contains("samples = 48", "lines = 35", "383090", "5817400");
    assertThat(result.abundances()[48 + 2])
        .containsExactly(plain.abundances()[21 * 70 + 5], within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run --endmembers @train.gpkg",
        "run --endmembers @points.geojson",
        "run --endmembers @lonlat.csv",
        "run --endmembers @xy.csv",
        "run --library @train.gpkg --rank 3",
        "run --endmembers @land.shp --endmembers @water.csv --endmember-scale 0.0001"
      })
  void spectraComeFromTheInnerPixelsOfFeatures(String command) throws IOException {
    Result result = run(command + " @utm.tif --classes cover --sum-to-one --dense");
    assertThat(score(result, "@wide.tif").path("rmse").asDouble()).isLessThan(1e-5);
    Result again =
        run(
            "run @utm.tif --classes cover --sum-to-one --dense --endmembers "
                + result.directory().resolve("training.csv"));
    assertThat(again.text("areas.csv")).isEqualTo(result.text("areas.csv"));
  }

  @Test
  void mesmaTakesItsLibraryFromPolygons() throws IOException {
    JsonNode figures =
        score(
            run("mesma @utm.tif --levels 2,3,4 --library @train.gpkg --classes cover"),
            "@pure.shp --classes cover");
    assertThat(figures.path("rmse").asDouble()).isLessThan(1e-5);
  }

  private static JsonNode score(Result result, String reference) throws IOException {
    return JSON.readTree(
        Cli.run("evaluate", result.directory(), "--json --reference", in(reference))
            .succeeds()
            .out());
  }

  @ParameterizedTest
  @CsvSource({
    "@wide.tif, 4080",
    "@fine.tif, 4080",
    "@classes.tif, 192",
    "@pure.shp --classes cover, 192",
    "@lonlat.csv --classes cover, 3",
    "@plots.geojson, 5"
  })
  void aReferenceIsPairedByPlaceAndName(String reference, int places) throws IOException {
    JsonNode figures = score(plain, reference);
    assertThat(figures.path("pixels").asInt()).isEqualTo(places);
    assertThat(figures.path("rmse").asDouble()).isLessThan(1e-5);
    assertThat(figures.path("constantRmse").asDouble()).isGreaterThan(0.01);
    assertThat(plain.text("evaluation.html")).contains("<circle");
  }

  @Test
  void theScoresAreThoseOfNumPy() throws IOException {
    JsonNode grass = score(plain, "@noisy.tif").at("/materials/0");
    json("noisy.json")
        .properties()
        .forEach(
            figure ->
                assertThat(grass.get(figure.getKey()).asDouble())
                    .isCloseTo(figure.getValue().asDouble(), within(1e-6)));
  }

  @Test
  void referenceAbundancesArePairedByPlaceAndName() throws IOException {
    String command =
        in(
            "evaluate "
                + plain.directory()
                + " --json --reference-endmembers @library.csv --reference-abundances @");
    assertThat(
            JSON.readTree(Cli.run(command + "wide.tif").succeeds().out())
                .get("abundanceRmse")
                .asDouble())
        .isLessThan(1e-5);
    Cli.run(command + "far.tif").isRefused("lies elsewhere");
    Cli.run("evaluate", plain.directory(), in("--reference @far.tif")).isRefused("lies elsewhere");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --zones @away.geojson | all 1 of its features miss
      --aoi @away.geojson | all 1 of its features miss
      --endmembers @away.geojson | all 1 of its features miss
      --zones @bow.geojson | feature 2 crosses itself
      --zones @bare.shp | no .prj
      --zones @points.geojson | feature 1 is a point
      --zones @utm.gpkg:roads | 'districts', 'seats'
      --endmembers @utm.gpkg --classes district | as in utm.gpkg:districts
      --zones @utm.shp --zone-field town | Its fields are: district
      --zone-field town | needs --zones
      --zones @library.csv | no GeoJSON
      """)
  void isRefused(String options, String cause) {
    Cli.run("run", in("@utm.tif " + options + " --output @refused")).isRefused(cause);
  }

  @Test
  void aBatchHasOneTableAndOnePage() throws IOException {
    String options = in(" --zones @utm.shp --zone-field district --resume --output @batch" + KNOWN);
    Cli.run(in("run @scene_2021*.tif") + options).succeeds();
    Cli.run(in("run @scene_2020*.tif @feet.tif") + options).isRefused("features miss");
    List<String> rows = Files.readAllLines(directory.resolve("batch/areas.csv"));
    assertThat(rows)
        .hasSize(31)
        .first()
        .isEqualTo(
            "image,date,zone,material,valid_pixels,mean_fraction,area_m2,seen_area_m2,seen_fraction,zone_area_m2,mean_abundance,verdict");
    assertThat(rows.get(1)).startsWith("scene_2020-05-01,2020-05-01,all,grass,4080,");
    assertThat(Files.readString(directory.resolve("batch/report.html")))
        .contains("scene_2021-06-01/report.html", "sound", "failed", "Series")
        .doesNotContain(directory.toString());
  }

  @Test
  void gdalReadsCloudOptimizedMapsWithTheirNamesAndColours() throws IOException {
    String command =
        "run @large.tif --endmembers @train.gpkg --classes cover --cover --uncertainty";
    Path flat = run(command).directory();
    Python.run("check_cog.py", run(command + " --format cog").directory(), flat);
    Python.run("check_cog.py", run(command + " --format cog --compression zstd").directory(), flat);
    assertThat(json("colours.json").toString())
        .isEqualTo("{\"grass\":[105,184,74],\"water\":[43,111,212],\"=Bäume\":[16,32,48]}");
  }

  @Test
  void oneAndTwoCoresSumToTheSameBytes() {
    String command = "run @large.tif --zones @utm.shp" + KNOWN + " --master local";
    run(command + "[1]").hasTheDataOf(run(command + "[2]"));
  }
}
