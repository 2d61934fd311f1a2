package io.unmix.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SeveralSteps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Axes, bands and dates are read as they are stated, or as is plain, or else refused. */
class AxesTest {
  @TempDir Path directory;

  @Tag("slow")
  @TestFactory
  Stream<DynamicTest> anArrayIsReadAsItWasMeantOrRefused() throws IOException {
    return ExpectedImage.writtenBy("axes.py", directory).stream()
        .map(image -> DynamicTest.dynamicTest(image.name(), image::check));
  }

  @Tag("slow")
  @TestFactory
  Stream<DynamicTest> timesAreDecodedAsByCftime() throws IOException {
    return ExpectedImage.writtenBy("times.py", directory).stream()
        .map(series -> DynamicTest.dynamicTest(series.facts().toString(), () -> check(series)));
  }

  private void check(ExpectedImage series) {
    JsonNode labels = series.facts().path("labels");
    if (labels.isNull()) {
      assertThatThrownBy(() -> step(series, ""))
          .hasMessageContaining(series.facts().get("refusal").asText())
          .hasMessageContaining("--time");
      assertThat(step(series, "2").step()).isEqualTo(2);
      return;
    }
    assertThatThrownBy(() -> step(series, "")).isInstanceOf(SeveralSteps.class);
    for (int i = 0; i < labels.size(); i++) {
      String label = labels.get(i).asText();
      assertThat(step(series, Integer.toString(i + 1)).date())
          .isEqualTo(label.length() == 1 ? "" : label);
    }
    JsonNode steps = series.facts().path("steps");
    steps
        .fieldNames()
        .forEachRemaining(
            time ->
                assertThat(step(series, time).step()).as(time).isEqualTo(steps.get(time).asInt()));
  }

  private Acquisition step(ExpectedImage series, String time) {
    return Formats.openImage(
            TestFiles.at(directory.resolve(series.name())),
            new ReadOptions("", "", 0, notice -> {}, time))
        .info()
        .acquisition();
  }

  @Test
  void aNameGivesItsEarliestRealDate() {
    Map.of(
            "LC08_L2SP_193023_20200101_20200823_02_T1", "2020-01-01",
            "processed-2023-01-05_scene_2021.06.30.tif", "2021-06-30",
            "PRS_L2D_STD_20200524103704_20200524103708_0001.he5", "2020-05-24",
            "MOD09GA.A2020366.h18v03.061.2021002032547.tif", "2020-12-31",
            "T33UUU.2021183T101559.tif", "2021-07-02",
            "plot_20210231.tif", "",
            "tile_120210630.tif", "",
            "03-04-2021.tif", "")
        .forEach((name, date) -> assertThat(Acquisition.dateIn(name)).as(name).isEqualTo(date));
  }
}
