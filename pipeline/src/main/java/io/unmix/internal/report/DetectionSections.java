package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.stage.targets.Detections;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The sections of the report that show, for each target, its scores and its best peaks. */
record DetectionSections(Scene scene, Endmembers targets, Preview preview, Detections.Peaks peaks) {
  private static final int SHOWN_PEAKS = 5;

  DataSections.Drawn draw() {
    int[] shown = IntStream.range(0, Math.min(targets.rank(), Palette.MATERIALS)).toArray();
    Layers layers = new Layers(preview, shown);
    Pictures pictures = new Pictures(preview.plan.width(), preview.plan.height());
    StringBuilder sections = new StringBuilder();
    for (int t : shown) {
      List<Detections.Peak> best = peaks.byTarget().get(t).stream().limit(SHOWN_PEAKS).toList();
      String maps =
          preview.plan.isList()
              ? ""
              : Html.group(
                  "maps large",
                  Html.figure(
                          "Scores",
                          marked(
                                  pictures.scaled(
                                      layers.abundances[t], Palette.ABUNDANCE, 1, "The scores"),
                                  best)
                              + Html.colourBar(Palette.ABUNDANCE, 1),
                          preview.plan.caption())
                      + Html.figure(
                          "Colour preview",
                          marked(pictures.colour(layers.colours, "The image"), best),
                          ""));
      sections.append(Html.section(targets.names().get(t), maps + table(best) + spectra(t, best)));
    }
    return new DataSections.Drawn(
        sections
            + (shown.length < targets.rank()
                ? "<p>The other targets are in detections.csv.</p>"
                : ""),
        "");
  }

  /** A picture with a numbered ring at each peak, which may be a pixel that it does not show. */
  private String marked(String picture, List<Detections.Peak> best) {
    int samples = scene.info().samples();
    StringBuilder rings = new StringBuilder();
    for (int i = 0; i < best.size(); i++) {
      long line = best.get(i).pixel() / samples;
      rings.append(
          Text.format(
              "<span class=\"peak\" style=\"left:%.2f%%;top:%.2f%%\"><b>%d</b></span>",
              100 * ((double) (best.get(i).pixel() % samples) + 0.5) / samples,
              100 * ((double) line + 0.5) / scene.info().lines(),
              i + 1));
    }
    return ScaleBar.of(scene.info()).under(Html.group("marked", picture + rings));
  }

  private String table(List<Detections.Peak> best) {
    int samples = scene.info().samples();
    HtmlTable table = HtmlTable.ofNumbers("Peak", "Line", "Sample", "Score", "Fraction");
    for (int i = 0; i < best.size(); i++) {
      table.row(
          Integer.toString(i + 1),
          Long.toString(best.get(i).pixel() / samples),
          Long.toString(best.get(i).pixel() % samples),
          Text.format("%.3f", best.get(i).score()),
          Text.format("%.2f", best.get(i).fraction()));
    }
    return table.html();
  }

  private String spectra(int target, List<Detections.Peak> best) {
    List<double[]> spectra = new ArrayList<>();
    List<String> names = new ArrayList<>(List.of("Target"));
    spectra.add(targets.spectra()[target]);
    for (int i = 0; i < best.size(); i++) {
      if (best.get(i).spectrum().length > 0) {
        spectra.add(best.get(i).spectrum());
        names.add("Peak " + (i + 1));
      }
    }
    int[] colours = IntStream.range(0, names.size()).map(Palette::material).toArray();
    return CurveFigures.spectra(scene, spectra.toArray(double[][]::new), names, colours);
  }
}
