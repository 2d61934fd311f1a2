package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.zones.Outline;
import io.unmix.internal.zones.Placement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Places, outlines and areas against PROJ's. */
@Tag("slow")
class CoordinatesTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int SIDE = 41;

  @TempDir Path directory;

  @Test
  void aSampleOfAllSystemsIsConvertedRightlyOrRefused() throws IOException {
    Python.run("systems.py", directory, 60);
    Path table = directory.resolve("systems.tsv");
    int all = Files.readAllLines(table).size();
    var answers = new SystemSweep(table).answers;
    assertThat(answers).hasSize(6);
    answers.forEach(
        (question, systems) -> {
          assertThat(systems).as(question).doesNotContainKey(SystemSweep.WRONG);
          assertThat(systems.get(SystemSweep.RIGHT))
              .as(question)
              .hasSizeGreaterThan(all * 85 / 100);
        });
    assertThat(answers.get("own system")).containsOnlyKeys(SystemSweep.RIGHT);
  }

  @Test
  void polygonsHoldThePixelsWhoseCentresLieInThem() throws IOException {
    Python.run("outlines.py", directory);
    SoftAssertions softly = new SoftAssertions();
    for (var pair : JSON.readTree(directory.resolve("outlines.json").toFile()).properties()) {
      JsonNode facts = pair.getValue();
      ImageInfo image =
          image(
              facts.get("system").asText(),
              JSON.treeToValue(facts.get("transform"), double[].class));
      List<Outline> outlines = Placement.of(layer(pair.getKey() + ".geojson"), image, notice -> {});
      for (int i = 0; i < outlines.size(); i++) {
        List<Integer> held = pixels(outlines.get(i));
        List<Integer> expected =
            List.of(JSON.treeToValue(facts.get("pixels").get(i), Integer[].class));
        // A centre may lie within the tolerance of an edge.
        softly
            .assertThat(
                IntStream.range(0, SIDE * SIDE)
                    .filter(at -> held.contains(at) != expected.contains(at)))
            .as("%s, polygon %d of %d pixels", pair.getKey(), i, expected.size())
            .hasSizeLessThan(2);
      }
    }
    softly.assertAll();
  }

  @Test
  void anEdgeFromEastToWestOfTheAntimeridianGoesTheShortWay() throws IOException {
    ImageInfo image = image("4326", 170, 0.5, 0, 0, 0, -0.5);
    assertThat(pixels(polygon("[179,-1],[-179,-1],[-179,-3],[179,-3],[179,-1]", image)))
        .hasSize(16);
    assertThat(pixels(polygon("[179,-1],[-180,-1],[-180,-3],[179,-3],[179,-1]", image))).hasSize(8);
    assertThatThrownBy(() -> polygon("[160,-1],[-160,-1],[-160,-3],[160,-3],[160,-1]", image))
        .hasMessageContainingAll("either way", "-wrapdateline");
  }

  @Test
  void aShiftMustBeKnownToHalfAPixel() {
    // EPSG states 4 m between NAD83 and WGS 84.
    assertThat(placed("4326", image("26911", 5e5, 8.5, 0, 4e6, 0, -8.5)).pixel(-117, 36.1447))
        .containsExactly(new double[] {0, 0}, within(0.5));
    assertThatThrownBy(() -> placed("4326", image("26911", 5e5, 7, 0, 4e6, 0, -7)))
        .hasMessageContainingAll("known only to 4 m", "-t_srs EPSG:26911 converted.gpkg");
    assertThatThrownBy(() -> placed("4326", image("2383", 5e5, 30, 0, 4e6, 0, -30)))
        .hasMessageContainingAll("knows no shift", "-t_srs EPSG:2383");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Ann's plots.geojson | {\"type\": \"Point\", \"coordinates\": [9, 45.153]}",
        "my plots.csv | name;Latitude;Longitude~a;45,153;9"
      },
      quoteCharacter = '`')
  void theCommandInARefusalConvertsTheFile(String name, String text) throws Exception {
    Files.writeString(directory.resolve(name), text.replace('~', '\n'));
    ImageInfo image = image("25832", 499_990, 0.5, 0, 4_999_955, 0, -0.5);
    String refusal = catchThrowable(() -> Placement.of(layer(name), image, it -> {})).getMessage();
    String command = refusal.replaceAll(".*Run | and use the converted file.*", "");
    assertThat(
            new ProcessBuilder("sh", "-c", command).directory(directory.toFile()).start().waitFor())
        .isZero();
    assertThat(Placement.of(layer("converted.gpkg"), image, it -> {}).get(0).points())
        .containsExactly(new double[] {20, 16}, within(1.0));
  }

  @Test
  void aPlacementCanBeSentToExecutors() {
    Placement placement = placed("27700", image("32630", 5e5, 30, 0, 6e6, 0, -30));
    assertThat(SerializationUtils.clone(placement).pixel(335_000, 473_000))
        .doesNotContain(Double.NaN)
        .containsExactly(placement.pixel(335_000, 473_000));
  }

  @Test
  void aShiftThatTheTextStatesIsObeyed() {
    String shifted =
        "GEOGCS[\"own\",DATUM[\"own\",SPHEROID[\"own\",6378137,298.257223563],TOWGS84[0,111.3195,0,0,0,0,0]],"
            + "PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]]";
    // On the equator at Greenwich, the second axis points east.
    assertThat(placed(shifted, image("4326", 0, 1e-4, 0, 0, 0, -1e-4)).pixel(0, 0))
        .containsExactly(new double[] {10, 0}, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Robinson", "Miller_Cylindrical", "Azimuthal_Equidistant", "Cassini"})
  void aProjectionInWhichTheLibrariesDisagreeIsRefused(String method) {
    String text =
        "PROJCS[\"own\",%s,PROJECTION[\"%s\"],UNIT[\"Meter\",1]]"
            .formatted(MapGrid.ofSystem("4326").text(), method);
    assertThatThrownBy(() -> placed(text, image("4326", 70, 1e-3, 0, 40, 0, -1e-3)))
        .hasMessageContaining("-t_srs EPSG:4326");
  }

  private static Placement placed(String system, ImageInfo image) {
    return new Placement(MapGrid.ofSystem(system), image.file(), image);
  }

  private static ImageInfo image(String system, double... transform) {
    return SystemSweep.image(MapGrid.of(transform, system), SIDE);
  }

  private VectorLayer layer(String name) {
    return VectorFile.of(directory.resolve(name).toString(), SparkFlags.storage(Map.of()))
        .read(new VectorFile.Wanted("", false), notice -> {});
  }

  private Outline polygon(String ring, ImageInfo image) throws IOException {
    Files.writeString(
        directory.resolve("one.geojson"),
        "{\"type\":\"Polygon\",\"coordinates\":[[" + ring + "]]}");
    return Placement.of(layer("one.geojson"), image, notice -> {}).get(0);
  }

  private static List<Integer> pixels(Outline outline) {
    List<Integer> held = new ArrayList<>();
    outline.scan(
        0,
        SIDE,
        (line, from, to) -> IntStream.range(from, to).forEach(at -> held.add(line * SIDE + at)));
    return held;
  }
}
