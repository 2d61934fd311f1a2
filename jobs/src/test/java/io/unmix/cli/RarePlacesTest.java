package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.job.InputOptions;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.option.Settings;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Storage;
import io.unmix.internal.zones.Areas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rarer systems, tables and references. A word that starts with @ is a generated file. */
@Tag("system")
class RarePlacesTest {
  private static final String KNOWN = " --endmembers @library.csv --sum-to-one --dense";
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir static Path directory;
  private static Result plain;

  @BeforeAll
  static void generate() {
    Python.run("rare_places.py", directory);
    plain = run("@utm.tif" + KNOWN);
  }

  private static String in(String command) {
    return command.replace("@", directory + "/");
  }

  private static Result run(String command) {
    return Cli.result(directory, "run", in(command));
  }

  private static Cli.Outcome score(Result result, String reference) {
    return Cli.run("evaluate", result.directory(), "--json --reference", in(reference));
  }

  private static Areas.Row firstOf(String zone, Result result) throws IOException {
    return Areas.in(SparkFlags.storage(Map.of()).resolve(result.directory().toString()))
        .byZone()
        .get(zone)
        .get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "modis, geojson",
    "fiji, geojson",
    "upward, shp",
    "heights, shp",
    "compound, gpkg",
    "solid, geojson",
    "recent, gpkg",
    "links, shp",
    "polyconic, shp",
    "mars, shp",
    "mollweide, shp"
  })
  void areasByZoneAreThoseOfGdal(String grid, String form) throws IOException {
    Result result = run("@" + grid + ".tif --zones @" + grid + "." + form + KNOWN);
    JsonNode expected = JSON.readTree(directory.resolve("expected.json").toFile()).get(grid);
    double area = expected.get(1).asDouble();
    assertThat(firstOf("1", result).validPixels()).isEqualTo(expected.get(0).asLong());
    assertThat(firstOf("1", result).seenArea()).isCloseTo(area, within(1e-4 * area));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"@krovak.tif --zones @krovak.gpkg", "@israel.tif --zones @israel.geojson"})
  void aSystemThatWouldBeConvertedWronglyIsRefused(String command) {
    Cli.run("run", in(command + " --output @refused")).isRefused("ogr2ogr");
  }

  @Test
  void zonesWithoutASystemSayWhyTheyHaveNoArea() throws IOException {
    Files.writeString(
        directory.resolve("zone.csv"),
        "id;wkt\n1;POLYGON((383000 5818000,383300 5818000,383300 5817700,383000 5817700,383000 5818000))\n");
    Result result = run("@unplaced.tif --zones @zone.csv" + KNOWN);
    assertThat(firstOf("1", result).validPixels()).isEqualTo(100);
    assertThat(firstOf("1", result).area()).isNaN();
    assertThat(result.summary().path("notices").toString()).contains("gives no areas");
  }

  @ParameterizedTest
  @ValueSource(strings = {"gbif", "errors", "years", "datum", "both", "grouped"})
  void aTableOfPointsGivesTheirSpectra(String table) {
    Result.areClose(
        run("@utm.tif --classes cover --endmembers @" + table + ".csv").endmembers(),
        plain.endmembers(),
        1e-6);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      @percent.csv | 6 | scatter
      @spectra.csv | 6 | scatter
      @blank.csv | 6 | 1 feature(s) of blank.csv lack a fraction
      @several.csv --classes cover | 3 | names no coordinate system
      @twice.gpkg --classes cover | 56 | scatter
      @floats.tif --reference-names grass,water,=Bäume | 192 | scatter
      @attributes.tif | 192 | scatter
      @zeros.tif | 192 | scatter
      @zero.tif | 4072 | declares 0 as no-data
      @nowhere.tif | 4200 | taken to be in the same
      """)
  void aReferenceIsScoredAtAllOfItsPlaces(String reference, int places, String notice)
      throws IOException {
    Cli.Outcome outcome = score(plain, reference).succeeds();
    JsonNode figures = JSON.readTree(outcome.out());
    assertThat(figures.path("pixels").asInt()).isEqualTo(places);
    assertThat(figures.path("rmse").asDouble()).isLessThan(1e-5);
    assertThat(outcome.err()).contains(notice);
  }

  @ParameterizedTest
  @CsvSource({
    "@marked.csv, -1",
    "@filled.tif, neither a fraction nor a percentage",
    "'@codes.tif --reference-names grass,water,=Bäume', stands for no class",
    "@floats.tif, --reference-names",
    "@one.tif, --reference-names"
  })
  void aReferenceWithValuesThatMeanSomethingElseIsRefused(String reference, String cause) {
    score(plain, reference).isRefused(cause);
  }

  @Test
  void pointsOnInvalidPixelsAreCounted() {
    Cli.Outcome outcome = score(run("@cloudy.tif" + KNOWN), "@percent.csv").succeeds();
    assertThat(outcome.err()).contains("1 feature(s) of percent.csv lie on invalid pixels");
    assertThat(outcome.out()).contains("\"pixels\" : 5");
  }

  @Test
  void aCalibrationMayHaveRemarksAndPercentSigns() throws IOException {
    double[] shares = plain.abundances()[40 * 70 + 6].clone();
    shares[1] *= 2;
    double percent = 100 / Spectra.total(shares);
    Files.writeString(
        directory.resolve("weighed.csv"),
        Text.format(
            "label,line,sample,grass,water,'=Bäume\nfirst,40,6,%f%%,%f%%,%f%%\n",
            percent * shares[0], percent * shares[1], percent * shares[2]));
    JsonNode factors =
        run("@utm.tif --endmembers @library.csv --dense --calibration @weighed.csv")
            .summary()
            .path("calibration");
    assertThat(factors.get(1).asDouble() / factors.get(0).asDouble()).isCloseTo(2, within(1e-3));
  }

  @Test
  void aWindowNeedsOnlySomeLinesOfALargeUncompressedTile() throws IOException {
    Storage storage = SparkFlags.storage(Map.of());
    Scene scene =
        InputOptions.scene(Settings.NONE, storage)
            .open(storage.resolve(in("@tiles.tif")), 0, notice -> {});
    assertThat(scene.raster().chunkLines()).isLessThanOrEqualTo(80);
    Result.areClose(
        Mixture.read(directory.resolve("tiles.tif")),
        Mixture.read(directory.resolve("strips.tif")),
        0);
  }

  @Test
  void mapsInParquetKeepTheirPlace() throws IOException {
    JsonNode figures =
        JSON.readTree(
            score(run("@utm.tif --format parquet" + KNOWN), "@percent.csv").succeeds().out());
    assertThat(figures.path("pixels").asInt()).isEqualTo(6);
    assertThat(figures.path("rmse").asDouble()).isLessThan(1e-5);
  }
}
