package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.internal.format.vector.Feature;
import io.unmix.internal.format.vector.Rings;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Layers and tables as people save and type them. */
@Tag("system")
class LayersTest {
  private static final Storage STORAGE = SparkFlags.storage(Map.of());

  @TempDir static Path directory;
  private static JsonNode gdal;

  @BeforeAll
  static void generate() throws IOException {
    Python.run("layers.py", directory);
    gdal = new ObjectMapper().readTree(directory.resolve("expected.json").toFile());
  }

  private static VectorLayer read(String name) {
    VectorFile file = VectorFile.of(directory.resolve(name).toString(), STORAGE);
    assertThat(file.holdsPlaces("name")).isTrue();
    return file.read(new VectorFile.Wanted("name", true), notice -> {});
  }

  private static VectorLayer typed(String name, String text) throws IOException {
    Files.writeString(directory.resolve(name), text);
    return read(name);
  }

  private static double[] points(VectorLayer layer) {
    return layer.features().stream().map(Feature::points).flatMapToDouble(Arrays::stream).toArray();
  }

  @Test
  void curvedTypesHaveTheAreasThatGdalFinds() {
    List<Feature> features = read("curved.gpkg").features();
    assertThat(features).hasSize(gdal.get("areas").size());
    for (Feature feature : features) {
      assertThat(feature.defect()).isEmpty();
      assertThat(feature.rings().stream().mapToDouble(Rings::area).sum())
          .isCloseTo(
              gdal.get("areas").get(feature.number() - 1).asDouble(), withinPercentage(0.01));
    }
  }

  @Test
  void eachLanguageDriverGivesTheNameThatGdalReads() throws IOException {
    byte[] table = Files.readAllBytes(directory.resolve("page.dbf"));
    int compared = 0;
    for (int driver = 1; driver < 256; driver++) {
      String name = gdal.get("names").path("" + driver).asText();
      // GDAL leaves the text as it is in a code page that its system lacks.
      if (!name.isEmpty() && !List.of(4, 104, 105, 150, 151, 152).contains(driver)) {
        table[29] = (byte) driver;
        Files.write(directory.resolve("page.dbf"), table);
        assertThat(read("page.shp").column("name", ""))
            .as("driver " + driver)
            .containsExactly(name);
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(50);
    table[29] = 0;
    Files.write(directory.resolve("page.dbf"), table);
    Files.writeString(directory.resolve("page.cpg"), "OEM");
    assertThatThrownBy(() -> read("page.shp")).hasMessageContaining("code page 'OEM' is unknown");
    assertThat(read("oem.shp").column("name", "")).containsExactly("zone");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Plots\n\nx,y,name\nm,m,-\n500015.5,5799985,a\n7,8,b\n500022.5,5799993,Total\nMeasured in June",
        "name;X;Y\na;500.015,5;5.799.985\nname;X;Y\nb;7;8\n",
        "# x y name\n500015.5 5799985 a\n7 8 b\n",
        "Easting,Northing,name\n\"500,015.5\",\"5,799,985\",a\n7,8,b\n",
        "[{type: 'Feature', crs: 'EPSG:32633', properties: {name: 'a'}, geometry: {type: 'Point', coordinates: [500015.5, 5799985]}},\n"
            + "{'properties': {'name': 'b',}, 'geometry': {'coordinates': ['7', 8, 9], 'type': 'point'}},]"
      })
  void typedPointsAreRead(String text) throws IOException {
    for (VectorLayer layer : List.of(typed("typed.txt", text), read("points.xlsx"))) {
      assertThat(points(layer)).containsExactly(500015.5, 5799985, 7, 8);
      assertThat(layer.column("name", "")).containsExactly("a", "b");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-15,125;52,5",
        "15.125 W;52.5°N",
        "15°7'30''W;52° 30′ 0″ N",
        "W 15 07.5;N 52 30",
        "-15:07:30;+52:30"
      })
  void degreesMayHaveMinutesAndHemispheres(String place) throws IOException {
    assertThat(points(typed("degrees.csv", "lon;lat\n" + place + "\nNA;NA\n")))
        .containsExactly(-15.125, 52.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lon;lat\n52.5 N;15.1 E",
        "lon;lat\n15°75';52",
        "lon;lat\n-15 E;52",
        "x;y;name\n400,125;300,500;a"
      })
  void aPlaceThatIsInDoubtIsRefused(String text) {
    assertThatThrownBy(() -> typed("doubt.csv", text)).hasMessageContaining("decimal");
  }

  @Test
  void aFeaturesIdIsAFieldUnlessAPropertyHasThatName() throws IOException {
    String feature =
        "{\"type\": \"Feature\", \"id\": %s, \"properties\": {%s}, \"geometry\": {\"type\": \"Point\", \"coordinates\": [1, 2]}}\n";
    assertThat(
            typed("id.geojson", feature.formatted("\"f7\"", "") + feature.formatted(8, ""))
                .column("id", ""))
        .containsExactly("f7", "8");
    assertThat(typed("id.geojson", feature.formatted(8, "\"ID\": 3")).column("id", ""))
        .containsExactly("3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'Polygon', coordinates: [[[X0, 5800000], [X90, 5799910], [X90, 5800000], [X0, 5799910], [X0, 5800000]]]",
        "'Polygon', coordinates: [[[X0, 5800000], [X90, 5800000], [X90, 5799910]]]",
        "'LineString', coordinates: [[X0, 5799950], [X90, 5799950]]"
      })
  void aBrokenFeatureMattersOnlyNearTheImage(String broken) throws IOException {
    Mixture mixture = Mixture.of(10, 10, 3, 12, 200);
    Path image =
        mixture.write(
            directory, "scene", "map info = {UTM,1,1,500000,5800000,30,30,33,North,WGS-84}");
    String layer =
        "{crs: 'EPSG:32633', features: [{geometry: {type: 'Polygon', coordinates: [[[500000, 5800000], [500060, 5800000], [500060, 5799940], [500000, 5799940], [500000, 5800000]]]}}, {geometry: {type: %s}}]}";
    Path zones = directory.resolve("broken.geojson");
    List<String> run =
        Cli.words(
            "run",
            image,
            "--endmembers",
            mixture.writeLibrary(directory),
            "--cover --zones",
            zones);
    Files.writeString(
        zones, layer.formatted(broken.replace("X0", "640000").replace("X90", "640090")));
    assertThat(Cli.result(directory, run.toArray()).text("areas.csv"))
        .containsPattern("\n1,[^,]+,4,")
        .containsPattern("\n2,[^,]+,0,,,,0,,");
    Files.writeString(
        zones, layer.formatted(broken.replace("X0", "500000").replace("X90", "500090")));
    Cli.run(String.join(" ", run), "--output", directory.resolve("refused"))
        .isRefused("feature 2 ");
  }

  @Test
  void anOpenRingInWellKnownTextMarksOnlyItsFeature() throws IOException {
    VectorLayer layer =
        typed("open.csv", "name;wkt\na;POLYGON((0 0,9 0,9 9,0 0))\nb;POLYGON((20 0,29 0,29 9))\n");
    assertThat(layer.features().get(0).defect()).isEmpty();
    assertThat(layer.features().get(1).defect()).contains("not closed");
  }

  @Test
  void scoringLeavesAUsersPageAsItIs() throws IOException {
    Mixture mixture = Mixture.of(10, 10, 3, 12, 200);
    Path image =
        mixture.write(
            directory, "scored", "map info = {UTM,1,1,500000,5800000,30,30,33,North,WGS-84}");
    Result result =
        Cli.result(
            directory, "run", image, "--cover --endmembers", mixture.writeLibrary(directory));
    Path plots =
        Files.writeString(
            directory.resolve("plots.csv"),
            "x,y,name\n500015,5799985," + result.materials().get(0));
    Files.writeString(result.directory().resolve("evaluation.html"), "mine");
    assertThat(
            Cli.run("evaluate", result.directory(), "--classes name --reference", plots)
                .succeeds()
                .err())
        .contains("no scatter plots");
    assertThat(result.text("evaluation.html")).isEqualTo("mine");
  }
}
