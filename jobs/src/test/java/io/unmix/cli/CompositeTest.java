package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class CompositeTest {
  /** In Australia, on both sides of the border of two UTM zones. Two are tiles of one overpass. */
  private static final List<String> SITE =
      List.of(
          "a_2022-11-30,32754,143.99,-25,30,120",
          "b_2022-12-01,32754,143.995,-25,30,120",
          "S2A_T54_20230110,32754,143.99,-25.005,20,150",
          "S2A_T55_20230110,32755,144.005,-25.005,20,150",
          "c_2023-02-28,32754,144,-25,30,120",
          "d_2023-03-01,32755,144,-25,30,120");

  @TempDir static Path site;
  @TempDir Path directory;
  private static Path maps;

  @BeforeAll
  static void unmixTheSite() throws IOException {
    maps = unmixed(site, SITE);
    Files.writeString(
        site.resolve("zones.geojson"),
        """
        {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "home"},
        "geometry": {"type": "Polygon", "coordinates": [[[143.985, -25.012], [144.005, -25.012],
        [144.005, -24.988], [143.985, -25.012]]]}}]}""");
  }

  private static Path unmixed(Path parent, List<String> specs) {
    Python.run("composites.py", "scenes", parent, String.join(" ", specs));
    return Cli.result(
            parent,
            "run",
            parent.resolve("*.tif"),
            "--sum-to-one --endmembers",
            parent.resolve("spectra.csv"))
        .directory();
  }

  private static Path map(int scene) {
    return maps.resolve(SITE.get(scene).split(",", -1)[0]);
  }

  private Path again(int scene, String options) {
    return Cli.result(directory, "run", site.resolve(map(scene).getFileName() + ".tif"), options)
        .directory();
  }

  private static String spectra() {
    return "--sum-to-one --endmembers " + site.resolve("spectra.csv");
  }

  private static void equalsGdal(Path composite, int mostObservations, Object... overpasses) {
    String[] figures =
        Python.run(
                "composites.py",
                Stream.concat(Stream.of("check", composite), Arrays.stream(overpasses)).toArray())
            .strip()
            .split(" ", -1);
    assertThat(Integer.parseInt(figures[0])).as("compared pixels").isGreaterThan(3000);
    assertThat(figures[1]).as("pixels that differ").isEqualTo("0");
    assertThat(figures[2]).isEqualTo("" + mostObservations);
  }

  private static JsonNode item(Result result) throws IOException {
    return new ObjectMapper().readTree(result.bytes("item.json"));
  }

  private Cli.Outcome composite(Object... args) {
    return Cli.run(
        Stream.concat(
                Stream.of("composite --output", directory.resolve("out")), Arrays.stream(args))
            .toArray());
  }

  @Test
  void equalsGdalwarpWithTheMedoidAndCountsAnOverpassOnce() throws IOException {
    for (String grid : List.of("", "--crs EPSG:3577 --resolution 25", "--crs 4326")) {
      Result made = Cli.result(directory, "composite", maps, "--format cog", grid);
      equalsGdal(made.directory(), 5, map(0), map(1), map(2) + "+" + map(3), map(4), map(5));
      assertThat(item(made).at("/properties/proj:epsg").asInt())
          .isEqualTo(grid.isEmpty() ? 32754 : grid.endsWith("4326") ? 4326 : 3577);
      assertThat(item(made).at("/properties/proj:transform/0").asDouble())
          .isEqualTo(grid.isEmpty() ? 30 : grid.endsWith("4326") ? 0.0002695 : 25);
      assertThat(item(made).at("/properties/end_datetime").asText())
          .isEqualTo("2023-03-01T23:59:59Z");
    }
  }

  @Test
  void takesEveryFormatAndAnyOrderOfClassesAndPaths() {
    Result plain = Cli.result(directory, "composite", map(0), map(1), map(2), map(4), map(5));
    Result mixed =
        Cli.result(
            directory,
            "composite",
            again(5, spectra() + " --format parquet"),
            again(4, spectra() + " --format zarr"),
            again(2, spectra() + " --format cog"),
            again(1, spectra().replace("spectra.csv", "reordered.csv") + " --format geotiff"),
            map(0),
            map(0));
    Result.areClose(mixed.abundances(), plain.abundances(), 1e-5);
    assertThat(mixed.bytes("count.tif")).isEqualTo(plain.bytes("count.tif"));
  }

  @Test
  void convertsDegreesOtherDatumsAndPolarGrids() {
    Path north =
        unmixed(
            directory,
            List.of(
                "h,4326,15.6,78.2,0.001,150",
                "i,25833,15.6,78.2,40,150",
                "j,3413,15.6,78.2,40,150"));
    for (String grid : List.of("", "--crs EPSG:3413")) {
      Path made = Cli.result(directory, "composite", north, grid).directory();
      equalsGdal(made, 3, north.resolve("h"), north.resolve("i"), north.resolve("j"));
    }
  }

  @Test
  void aGridOfManyTilesHasTheSameMedoids() throws IOException {
    // Each pixel is repeated over so many lines and samples, which fills several tiles of a strip.
    int times = 25;
    Path many = Files.createDirectory(directory.resolve("many"));
    for (int copy = 0; copy < 15; copy++) {
      FileUtils.copyDirectory(
          map(List.of(0, 1, 4).get(copy % 3)).toFile(), many.resolve("copy" + copy).toFile());
    }
    Result coarse = Cli.result(directory, "composite", many, "--resolution 30");
    Result fine = Cli.result(directory, "composite", many, "--resolution 1.2");
    int samples = coarse.summary().at("/image/samples").asInt();
    ByteBuffer pixels = ByteBuffer.wrap(coarse.bytes("abundances.img"));
    ByteBuffer expected = ByteBuffer.allocate(pixels.capacity() * times * times);
    for (int p = 0; expected.hasRemaining(); p++) {
      expected.put(
          pixels.array(),
          12 * (p / (samples * times) / times * samples + p % (samples * times) / times),
          12);
    }
    assertThat(Arrays.mismatch(fine.bytes("abundances.img"), expected.array())).isEqualTo(-1);
  }

  @Test
  void joinsResultsAcrossTheAntimeridian() throws IOException {
    Path fiji =
        unmixed(
            directory,
            List.of(
                "e,32760,179.99,-17,30,120",
                "f,32701,-179.99,-17,30,120",
                "g,32701,-179.999,-17,30,120"));
    for (String grid : List.of("", "--crs EPSG:4326", "--crs EPSG:3832")) {
      Result made = Cli.result(directory, "composite", fiji, "--format geotiff", grid);
      assertThat(made.number("pixels")).isLessThan(30_000);
      equalsGdal(made.directory(), 3, fiji.resolve("e"), fiji.resolve("f"), fiji.resolve("g"));
      assertThat(item(made).at("/geometry/coordinates")).hasSize(2);
      assertThat(item(made).at("/bbox/0").asDouble()).isCloseTo(179.973, within(0.003));
      assertThat(item(made).at("/bbox/2").asDouble()).isCloseTo(-179.973, within(0.003));
      assertThat(item(made).at("/properties/datetime").isNull()).isTrue();
    }
    composite(fiji, "--period year").isRefused("has no date");
  }

  private static List<String> row(Result result, String start) {
    return List.of(
        result
            .text("areas.csv")
            .lines()
            .filter(line -> line.startsWith(start))
            .findFirst()
            .orElseThrow()
            .split(",", -1));
  }

  @Test
  void decemberBeginsASeasonAndEachZoneHasItsChange() {
    Result seasons =
        Cli.result(
            directory,
            "composite",
            maps,
            "--period season --zone-field name --zones",
            site.resolve("zones.geojson"));
    Path summer = seasons.directory().resolve("2022-12_2023-02");
    equalsGdal(summer, 3, map(1), map(2) + "+" + map(3), map(4));

    List<String> spring = row(seasons, "2022-09_2022-11,2022-09-01,home,grass");
    List<String> later = row(seasons, "2022-12_2023-02,2022-12-01,home,grass");
    double change = Double.parseDouble(later.get(5)) - Double.parseDouble(spring.get(5));
    assertThat(spring.subList(12, 15)).containsOnly("");
    assertThat(later.get(12)).isEqualTo("2022-09_2022-11");
    assertThat(Double.parseDouble(later.get(13))).isCloseTo(change, within(1e-8));
    assertThat(Double.parseDouble(later.get(14)))
        .isCloseTo(
            Double.parseDouble(later.get(6)) - Double.parseDouble(spring.get(6)), within(0.1));
    // The two seasons show different parts of the grid.
    assertThat(row(seasons, "2022-12_2023-02,2022-12-01,all,grass").subList(13, 15))
        .containsOnly("");
    assertThat(seasons.text("report.html"))
        .contains("2023-03_2023-05: change since 2022-12_2023-02");
    composite(summer, "--period year").isRefused("spans more than one year");
  }

  @Test
  void oneResultGetsNewZonesAndKeepsItsMaps() {
    String zones = " --zones " + site.resolve("zones.geojson");
    Result zoned = Cli.result(directory, "composite", map(0), zones);
    Result direct = new Result(again(0, spectra() + zones));
    for (String name : List.of("abundances.img", "abundances.hdr")) {
      assertThat(zoned.bytes(name)).isEqualTo(direct.bytes(name));
    }
    assertThat(row(zoned, "1,soil")).isEqualTo(row(direct, "1,soil"));

    assertThat(
            Cli.run(
                    "evaluate",
                    zoned.directory(),
                    "--json --reference",
                    map(0).resolve("abundances.img"))
                .succeeds()
                .out())
        .contains("\"rmse\" : 0.0,");
    Cli.run(
            "apply",
            zoned.directory(),
            site.resolve("a_2022-11-30.tif"),
            "--output",
            directory.resolve("out"))
        .isRefused("a composite has no spectra");
  }

  @Test
  void anAreaOfInterestHoldsThePixelsOfItsZone() {
    Path polygon = site.resolve("zones.geojson");
    Result whole = Cli.result(directory, "composite", maps, "--zones", polygon);
    Result cut = Cli.result(directory, "composite", maps, "--aoi", polygon);
    assertThat(cut.number("pixels")).isLessThan(whole.number("pixels") / 3);
    assertThat(row(cut, "all,soil").get(2)).isEqualTo(row(whole, "1,soil").get(2));
    assertThat(Double.parseDouble(row(cut, "all,soil").get(3)))
        .isCloseTo(Double.parseDouble(row(whole, "1,soil").get(3)), within(1e-3));
  }

  @Test
  void resumingAGrowingBatchRedoesOnlyWhatHasChanged() throws IOException {
    Result out = new Result(directory.resolve("out"));
    composite(map(0), map(4), "--period season").succeeds();
    Map<Path, Integer> spring = Result.snapshot(out.directory().resolve("2022-09_2022-11"));
    composite(map(0), map(4), map(1), "--period season --resume").succeeds();
    assertThat(Result.snapshot(out.directory().resolve("2022-09_2022-11"))).isEqualTo(spring);

    // These widen the grid.
    composite(maps, "--period season --resume").succeeds();
    assertThat(out.text("areas.csv"))
        .isEqualTo(Cli.result(directory, "composite", maps, "--period season").text("areas.csv"));
    Map<Path, Integer> all = Result.snapshot(out.directory());
    assertThat(composite(maps, "--period season --resume").succeeds().err())
        .doesNotContain("Compositing");
    composite(map(5), "--period season --resume").isRefused("no period of these results");
    composite(maps, "--period season --resume --resolution 60").isRefused("other input or options");
    composite(maps, "--period season").isRefused("already exists");
    assertThat(Result.snapshot(out.directory())).isEqualTo(all);
  }

  @Test
  void leavesOutRejectedResultsAndGivesNoAreasOfOtherAbundances() throws IOException {
    Path rejected = again(1, spectra());
    Files.move(rejected.resolve("_SUCCESS"), rejected.resolve("_REJECTED"));
    Result made = Cli.result(directory, "composite", map(0), rejected);
    assertThat(made.bytes("abundances.img")).isEqualTo(new Result(map(0)).bytes("abundances.img"));
    assertThat(made.text("summary.json")).contains("1 rejected result(s) are left out");
    composite(rejected).isRefused("every result is rejected");

    Result raw =
        Cli.result(
            directory, "composite", map(0), again(1, spectra().replace("--sum-to-one", "--dense")));
    assertThat(row(raw, "all,soil").subList(3, 6)).containsOnly("");
  }

  @Test
  void refusesResultsThatDoNotGoTogether() {
    Path found = again(0, "--rank 3 --accept-poor");
    composite(found, map(1)).isRefused("it maps", "material_1", "grass");
    composite(found, again(1, "--rank 3 --accept-poor")).isRefused("only numbered");
    Path applied =
        Cli.result(directory, "apply", found, site.resolve("b_2022-12-01.tif"), "--accept-poor")
            .directory();
    Cli.result(directory, "composite", found, applied);

    composite(site.resolve("a_2022-11-30.tif")).isRefused("no result of Unmix");
    composite(maps, "--crs 4326 --resolution 30").isRefused("in degrees");
    composite(maps, "--resolution 0.01").isRefused("past the limit");
    composite(maps, "--crs UTM").isRefused("EPSG code");
    Cli.run("composite", maps.resolve("*"), "--overwrite --output", map(0))
        .isRefused("the job reads");
    Cli.run("composite", maps, "--period year --overwrite --output", maps)
        .isRefused("the job reads");
  }

  @Test
  void takesTheResultsOfAnEarlierRelease() {
    Path release = Cli.HOME.resolve("jobs/src/test/resources/release-b94b385");
    Result made = Cli.result(directory, "composite", release.resolve("cover"));
    assertThat(made.bytes("abundances.img"))
        .isEqualTo(new Result(release.resolve("cover")).bytes("abundances.img"));
    assertThat(row(made, "all,tree").subList(3, 5)).containsExactly("0.290982036", "4190.14132");
    Cli.result(directory, "composite", release.resolve("batch"), "--period month");
    composite(release.resolve("detect")).isRefused("no abundances");
  }
}
