package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.internal.georef.Losses;
import io.unmix.internal.result.MapFormat;
import io.unmix.internal.result.MapLayout;
import io.unmix.internal.scene.ImageInfo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** GDAL puts each output where it puts the input, or else the loss is known. */
@Tag("slow")
class GeoreferencingTest {
  @TempDir Path directory;

  @Test
  void outputsLieWithinAMillimetreOfTheirInputs() throws IOException {
    List<List<String>> outputs = new ArrayList<>();
    for (ExpectedImage image : ExpectedImage.writtenBy("places.py", directory)) {
      image.check();
      ImageInfo info = image.open(notice -> {}).info();
      Map<MapFormat, Optional<String>> losses =
          Map.of(
              MapFormat.ENVI, Losses.inEnvi(info.georeference()),
              MapFormat.GEOTIFF, Losses.inGeoTiff(info.georeference()));
      // Under this format the residual is still an ENVI file, so both losses must be told.
      assertThat(MapFormat.GEOTIFF.losses(info.georeference()))
          .hasSize(image.facts().path("lost").size());
      for (MapFormat format : losses.keySet()) {
        String expected = image.facts().path("lost").path(format.toString()).asText();
        assertThat(losses.get(format).orElse("")).as(image.name()).isEqualTo(expected);
        if (expected.isEmpty() && !image.facts().has("unchecked")) {
          outputs.add(
              List.of(image.facts().path("like").asText(image.name()), write(info, format)));
        }
      }
    }
    new ObjectMapper().writeValue(directory.resolve("outputs.json").toFile(), outputs);
    assertThat(outputs).hasSizeGreaterThan(150);
    assertThat(ImageScripts.run("same_places.py", directory)).isEmpty();
  }

  private String write(ImageInfo info, MapFormat format) throws IOException {
    String name = "of-" + info.file().name().replace('.', '-');
    MapLayout layout =
        new MapLayout(name, "", info.lines(), info.samples(), List.of("a"), info.georeference());
    String data = format.files(name).get(0);
    format.writeData(
        layout,
        new ByteArrayInputStream(new byte[Float.BYTES * (int) info.pixels()]),
        TestFiles.at(directory.resolve(data)));
    if (format == MapFormat.ENVI) {
      Files.writeString(directory.resolve(name + ".hdr"), layout.enviHeader().toString());
    }
    return data;
  }
}
