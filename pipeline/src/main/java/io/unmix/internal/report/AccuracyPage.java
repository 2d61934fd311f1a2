package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.stage.abundance.Score;
import io.unmix.internal.zones.AreaEstimate;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The page of some classes' scores.
 *
 * @param reference the name of the file with the true fractions
 * @param points for a sample of the places: the true fraction of each class, and then the mapped
 *     ones
 * @param areas none unless the places are a random sample
 */
public record AccuracyPage(
    String reference,
    List<String> classes,
    List<Score> scores,
    List<double[]> points,
    List<AreaEstimate> areas) {

  /** The classes have the colours that the report gives to the result's materials. */
  public String html(String title, List<String> materials, Map<String, String> statedColours)
      throws IOException {
    List<String> names = Stream.concat(materials.stream(), classes.stream()).distinct().toList();
    int[] colours = Colours.of(names, statedColours);
    HtmlTable table = HtmlTable.ofNumbers("Class", "RMSE", "RMSE of a constant", "Bias", "r²");
    StringBuilder plots = new StringBuilder();
    for (int c = 0; c < classes.size(); c++) {
      int colour = colours[names.indexOf(classes.get(c))];
      Score score = scores.get(c);
      table
          .row(Html.chip(colour, classes.get(c)))
          .cells(
              DoubleStream.of(score.rmse(), score.constantRmse(), score.bias(), score.r2())
                  .mapToObj(value -> Double.isNaN(value) ? "–" : Text.format("%.3f", value)));
      plots.append(c < 2 * Palette.MATERIALS ? plot(c, colour) : "");
    }
    return Html.page(
        "Accuracy report",
        title,
        Text.format("Against %s, at %,d places.", reference, scores.get(0).count()),
        Html.section("Corrected areas", areas.isEmpty() ? "" : corrected())
            + Html.section("Scores", table.html())
            + Html.section(
                "Mapped against true fractions", Html.group("charts", plots.toString())));
  }

  private String corrected() {
    HtmlTable table = HtmlTable.ofNumbers(AreaEstimate.TITLES.toArray(String[]::new));
    areas.forEach(area -> table.row().cells(area.cells().stream().map(Text::markup)));
    return Html.figure(
        "With 95% intervals",
        table.html(), "They hold only if each valid pixel had the same chance of a plot.");
  }

  private String plot(int c, int colour) {
    Chart chart = new Chart("Reference", "Map");
    chart.line(new double[] {0, 1}, new double[] {0, 1}, Palette.OTHER, "Agreement");
    for (double[] point : points) {
      double mapped = point[classes.size() + c];
      // Both axes get one range.
      chart.point(point[c], mapped, colour, "").include(mapped, point[c]);
    }
    boolean all = points.size() == scores.get(c).count();
    return Html.figure(
        classes.get(c),
        Html.group("scatter", chart.svg()),
        all ? "" : Text.format("A sample of %,d places.", points.size()));
  }
}
