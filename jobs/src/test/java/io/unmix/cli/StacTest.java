package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.cli.AssetServer.Fault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** STAC Items from disk and from a web server, archives, and bands on different grids. */
@Tag("system")
class StacTest {
  private static final Map<String, String> IDS =
      Map.of(
          "OLD", "S2A_MSIL2A_20211210T003109_R016_T54JZT",
          "LANDSAT", "LC08_L2SP_095077_20220105_20220105_02_T1",
          "PLANETARY", "S2B_MSIL2A_20220208T003105_R016_T54JZT",
          "EARTH", "S2A_MSIL2A_20220310T003112_R016_T54JZT",
          "USGS", "LC09_L2SP_095077_20220403_20220403_02_T1",
          "NEWEST", "S2B_MSIL2A_20220509T003107_R016_T54JZT");
  private static final String COVER = "--endmembers @library.csv --cover";

  @TempDir static Path directory;
  private static Path batch;

  @BeforeAll
  static void unmixTheSeasons() {
    Python.run("items.py", directory);
    batch = run("@search.json").directory();
  }

  private static String in(String command) {
    return command.replace("@", directory + "/");
  }

  private static Result run(String command) {
    return Cli.result(directory, "run", in(command), in(COVER));
  }

  private static Result of(String item) {
    return new Result(batch.resolve(IDS.get(item)));
  }

  private static void hasTheTrueHectares(Path results) throws IOException {
    Path seasons =
        Cli.result(
                directory,
                "composite",
                results,
                in("--period season --zones @paddocks.geojson --zone-field name"))
            .directory();
    List<String> rows = Files.readAllLines(seasons.resolve("areas.csv"));
    int area = List.of(rows.get(0).split(",")).indexOf("area_m2");
    Map<String, Double> found = new HashMap<>();
    for (String row : rows.subList(1, rows.size())) {
      String[] cells = row.split(",", -1);
      String season = cells[1].compareTo("2022-03") < 0 ? "summer" : "autumn";
      found.put(
          String.join(",", season, cells[2], cells[3]), Double.parseDouble(cells[area]) / 1e4);
    }
    List<String> truth = Files.readAllLines(directory.resolve("truth.csv"));
    assertThat(truth).hasSize(19);
    for (String row : truth.subList(1, truth.size())) {
      int last = row.lastIndexOf(',');
      assertThat(found.get(row.substring(0, last)))
          .as(row)
          .isCloseTo(Double.parseDouble(row.substring(last + 1)), withinPercentage(2));
    }
  }

  @Test
  void twoCommandsGiveEachPaddocksHectares() throws IOException {
    hasTheTrueHectares(batch);
  }

  @Test
  void aResultNamesItsProductAndItsOverpass() {
    JsonNode image = of("USGS").summary().path("image");
    assertThat(
            Stream.of("date", "time", "platform", "overpass").map(key -> image.path(key).asText()))
        .containsExactly(
            "2022-04-03", "2022-04-03T00:14:31Z", "landsat-9", "landsat-9 2022-04-03 095");
    assertThat(
            new Result(batch.resolve(IDS.get("USGS").replace("077", "078")))
                .summary()
                .at("/image/overpass"))
        .isEqualTo(image.path("overpass"));
    assertThat(of("EARTH").text("report.html")).containsPattern("<title>[^<]*" + IDS.get("EARTH"));
  }

  @Test
  void aFlakyServerGivesTheSameAndKeepsItsSignature() throws IOException {
    Path output = directory.resolve("served");
    try (AssetServer server = new AssetServer(directory)) {
      server.faults =
          n ->
              n % 5 == 0
                  ? Fault.DROP
                  : n % 61 == 0 ? Fault.HANG_UP : n % 97 == 0 ? Fault.BUSY : Fault.NONE;
      Cli.Outcome first =
          Cli.run("run", server.signed("search.json"), in(COVER), "--output", output).succeeds();
      assertThat(first.out() + first.err()).doesNotContain("SECRET");
      server.faults = n -> Fault.NONE;
      server.signature = "SECRET%2Ftwo";
      assertThat(
              Cli.run("run", server.signed("search.json"), in(COVER), "--resume --output", output)
                  .succeeds()
                  .err()
                  .lines())
          .filteredOn(line -> line.contains("nothing to do"))
          .hasSize(12);
    }
    for (String item : IDS.keySet()) {
      new Result(output.resolve(IDS.get(item))).hasTheDataOf(of(item));
    }
    for (Path file : Result.snapshot(output).keySet()) {
      assertThat(Files.isDirectory(file) ? "" : new Result(output).text(file.toString()))
          .doesNotContain("SECRET", "sig=");
    }
    hasTheTrueHectares(output);
  }

  @ParameterizedTest
  @CsvSource({
    "NO_RANGES, 1, 2, ignores the header Range",
    "CHANGED, 12, 1, changed during the run",
    "BUSY_FOR_AN_HOUR, 1, 1, status 503",
    "BUSY, 1, 1, status 503"
  })
  void aServerThatCannotServeIsNamed(Fault fault, int from, int status, String cause)
      throws IOException {
    try (AssetServer server = new AssetServer(directory)) {
      server.faults = n -> n >= from ? fault : Fault.NONE;
      Path output = directory.resolve("unserved");
      Cli.Outcome outcome =
          Cli.run(
              "run",
              server.signed("search.json").resolve(IDS.get("OLD")),
              in(COVER),
              "--output",
              output);
      assertThat(outcome.status()).as(outcome.err()).isEqualTo(status);
      assertThat(outcome.err()).contains(cause, "127.0.0.1").doesNotContain("SECRET", "\tat ");
      assertThat(output.resolve("_SUCCESS")).doesNotExist();
      assertThat(server.requests.size()).isLessThan(from == 1 ? 7 : 100);
    }
  }

  @Test
  void aServerIsGivenTheTimeThatItAsksFor() throws IOException {
    try (AssetServer server = new AssetServer(directory)) {
      server.faults = n -> n == 1 ? Fault.BUSY_FOR_A_SECOND : Fault.NONE;
      Cli.run("info", server.address("search.json").replace("?", "/" + IDS.get("OLD") + "?"))
          .isRefused("status 403", "sign it anew");
      assertThat(server.requests.get(1).time() - server.requests.get(0).time())
          .isGreaterThan(1_000_000_000L);
    }
  }

  @Test
  void aHundredthOfASceneDownloadsAtMostATwentieth(@TempDir Path large) throws IOException {
    Python.run("../../../../pipeline/src/test/python/images/season.py", large, "large");
    try (AssetServer server = new AssetServer(large);
        Stream<Path> assets = Files.walk(large.resolve("assets"))) {
      Result result =
          Cli.result(
              large,
              "run",
              server.signed("large.json"),
              in(COVER),
              "--aoi",
              large.resolve("field.geojson"));
      assertThat(result.number("validPixels")).isCloseTo(1374 * 1374 / 100.0, withinPercentage(1));
      assertThat(result.error()).isLessThan(1);
      long all =
          assets.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
      assertThat(server.sent.get()).isLessThan(all / 20);
    }
  }

  private static Path square(String name, double longitude, double latitude, double side)
      throws IOException {
    double[][] ring = {
      {longitude, latitude},
      {longitude + side, latitude},
      {longitude + side, latitude + side},
      {longitude, latitude + side},
      {longitude, latitude}
    };
    return Files.writeString(
        directory.resolve(name),
        "{\"type\": \"Polygon\", \"coordinates\": [" + Arrays.deepToString(ring) + "]}");
  }

  @Test
  void imagesWithNothingInTheAreaAreLeftOut() throws IOException {
    // This lies in the western tiles, and under the cloud of their first date.
    Path output =
        run("@search.json --aoi " + square("west.geojson", 143.9896, -24.9987, 0.001)).directory();
    try (Stream<Path> results = Files.list(output).filter(Files::isDirectory)) {
      assertThat(results.map(result -> result.getFileName().toString()))
          .containsExactlyInAnyOrderElementsOf(
              IDS.values().stream().filter(id -> !id.equals(IDS.get("OLD"))).toList());
    }
    assertThat(output.resolve("_SUCCESS")).exists();
    try (AssetServer server = new AssetServer(directory)) {
      Cli.run(
              "run",
              server.signed("search.json"),
              in(COVER),
              "--aoi",
              square("far.geojson", 144.1, -25, 0.01),
              in("--output @far"))
          .isRefused("its footprint misses far.geojson");
      assertThat(server.requests).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "denied.json, EARTH, 0",
    "green.json, EARTH, 1e-6",
    "collection-1.json, EARTH, 1e-6",
    "open.json --offset=-0.1, EARTH, 1e-6",
    "earth-search.json, EARTH, 0",
    "harmonized.json, PLANETARY, 1e-6",
    "in-name.json, PLANETARY, 0",
    "in-counts.json, NEWEST, 0",
    "resolutions.json, NEWEST, 0",
    "floats.json --scale 1 --offset 0, NEWEST, 1e-3",
    "resampled.json, NEWEST, 0",
    "misstated.json, LANDSAT, 0",
    "renumbered.json, LANDSAT, 0",
    "counted.json, LANDSAT, 0",
    "thermal.json, LANDSAT, 0",
    "colours.json, LANDSAT, 0",
    "nameless.json, EARTH, 0",
    "cube.json, LANDSAT, 0",
    "'twice.json --variable coastal,blue,green,red,nir08,swir*', LANDSAT, 0",
    "unknown-clouds.json --mask-values 2, LANDSAT, 0",
    "no-offset.json, LANDSAT, 0",
    "HLS.L30.T54JZT.2022005T001440.v2.0_stac.json, LANDSAT, 2e-3",
    "scene.tar, LANDSAT, 0",
    "numbered.json, USGS, 0"
  })
  void anotherLayoutGivesTheSame(String command, String item, double tolerance) {
    Result.areClose(run("@" + command).abundances(), of(item).abundances(), tolerance + 1e-12);
  }

  @ParameterizedTest
  @CsvSource({
    "open.json, leave open whether Sentinel-2's offset",
    "floats.json, --scale and --offset",
    "jp2.json, JPEG 2000",
    "twice.json, --variable chooses",
    "'twice.json --variable blue,purple', --variable chooses",
    "unknown-clouds.json, codes that Unmix does not know",
    "undated.json, has no datetime",
    "page.json, only one page",
    "none.json, found no Item",
    "search.json, search.json/S2A_MSIL2A_20211210",
    "search.json/S2C, no Item with the id S2C",
    "in-s3.json --conf spark.hadoop.fs.s3a.impl=no.Connector, s3a://bucket/assets/",
    "cut.tar, truncated",
    "cube.tif --resolution 60, gdalwarp",
    "gap.json --resolution 5000, smaller than a pixel"
  })
  void isRefused(String command, String cause) {
    Cli.run("info", in("@" + command)).isRefused(cause);
  }

  @Test
  void aSearchThatFoundNothingSpoilsNoOther() {
    Cli.run("run", in("@{none,cube}.json --output @some"), in(COVER)).isRefused("found no Item");
    assertThat(directory.resolve("some/cube/_SUCCESS")).exists();
  }

  @Test
  void anArchiveIsReadFromAServerToo() throws IOException {
    try (AssetServer server = new AssetServer(directory)) {
      Result served = run(server.address("scene.tar"));
      served.hasTheDataOf(run("@assets/" + IDS.get("LANDSAT")));
      assertThat(served.summary().at("/image/overpass"))
          .isEqualTo(of("LANDSAT").summary().at("/image/overpass"));
      assertThat(served.text("summary.json")).doesNotContain("SECRET");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 20, 30})
  void bandsAreBroughtToOneGridAsGdalDoes(int size) {
    double[][] found = run("@gap.json" + (size == 20 ? "" : " --resolution " + size)).abundances();
    double[][] expected = run("@warped" + size + ".json").abundances();
    int gap = 2000 / size * (2400 / size) + 2010 / size;
    assertThat(expected[gap][0]).isPositive();
    Arrays.fill(expected[gap], -9999);
    // The two round a mean that ends in a half differently.
    Result.areClose(found, expected, 1e-3);
  }

  @Test
  void theCommandsThatConvertJpeg2000CanBePasted() {
    Path product = directory.resolve("my scene.SAFE");
    for (Path refused : List.of(product, directory.resolve("one band.jp2"))) {
      List<String> lines = Cli.run("info", refused).isRefused("JPEG 2000").err().lines().toList();
      Cli.exec(
              new ProcessBuilder("sh", "-c", lines.get(lines.size() - 1))
                  .directory(directory.toFile()))
          .succeeds();
    }
    assertThat(directory.resolve("image.tif")).exists();
    Result converted = Cli.result(directory, "run", product, in(COVER));
    assertThat(converted.number("bands")).isEqualTo(10);
    Result.areClose(converted.abundances(), of("OLD").abundances(), 1e-6);
  }
}
