package io.unmix.internal.result;

import io.unmix.internal.format.csv.Records;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.stage.targets.Detections;
import io.unmix.internal.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** Writes {@code detections.csv}: each target's local peaks, best first. */
public final class DetectionTable {
  public static final String FILE = "detections.csv";

  private static final List<String> HEADER =
      List.of("target", "line", "sample", "x", "y", "score", "fraction");

  private DetectionTable() {}

  /** The coordinates are those of a pixel's centre, and empty without a map. */
  public static String csv(List<String> targets, Detections.Peaks peaks, ImageInfo image) {
    Optional<MapGrid> grid =
        image.georeference().lookup() == null ? MapGrid.of(image.georeference()) : Optional.empty();
    List<List<String>> rows = new ArrayList<>(List.of(HEADER));
    for (int t = 0; t < targets.size(); t++) {
      for (Detections.Peak peak : peaks.byTarget().get(t)) {
        int line = (int) (peak.pixel() / image.samples());
        int sample = (int) (peak.pixel() % image.samples());
        IntFunction<String> coordinate =
            axis -> grid.map(map -> Words.rounded(map.centre(axis, line, sample), 10)).orElse("");
        rows.add(
            List.of(
                Records.guard(targets.get(t)),
                Integer.toString(line),
                Integer.toString(sample),
                coordinate.apply(0),
                coordinate.apply(1),
                Words.rounded(peak.score(), 6),
                Words.rounded(peak.fraction(), 6)));
      }
    }
    return Records.write(rows.stream());
  }
}
