package io.unmix.internal.report;

import io.unmix.diagnostics.Accuracy;
import io.unmix.diagnostics.Notice;
import io.unmix.diagnostics.Verdict;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.secret.Secrets;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.targets.Detections;
import io.unmix.internal.summary.Solution;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.text.Words;
import io.unmix.internal.verdict.AccuracyCheck;
import io.unmix.internal.verdict.Judge;
import io.unmix.internal.zones.Areas;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Builds {@code report.html}: one page without scripts, which fetches nothing. */
public final class Report {
  public static final String FILE = "report.html";

  private final String name;
  private final String place;
  private final DataSections.Drawn pictures;

  private Report(ImageInfo image, DataSections.Drawn pictures) {
    name = image.title();
    place =
        MapGrid.of(image.georeference())
            .filter(MapGrid::hasSystem)
            .map(grid -> "Coordinate system " + grid.systemName() + ". ")
            .orElse("");
    this.pictures = pictures;
  }

  /** Draws the data. It takes time, so it comes before the summary ends. */
  public static Report draw(
      Scene scene,
      Endmembers endmembers,
      long validPixels,
      Optional<Preview> preview,
      int[] colours,
      Areas areas,
      Optional<Detections.Peaks> peaks) {
    return new Report(
        scene.info(),
        peaks
            .map(
                found ->
                    new DetectionSections(scene, endmembers, preview.orElseThrow(), found).draw())
            .orElseGet(
                () ->
                    new DataSections(validPixels, endmembers, preview.orElse(null), colours)
                        .draw(scene, areas)));
  }

  /** That of a composite. */
  public static Report of(ImageInfo grid, CompositeFigures figures, Areas areas) {
    return new Report(grid, figures.sections(areas));
  }

  /** The whole page. */
  public String page(Summary summary, boolean rejected) throws IOException {
    Summary.Image image = summary.image();
    return Html.page(
        "Unmixing report",
        name,
        (image.date() == null
                ? ""
                : summary.isComposite()
                    ? "From " + image.date() + " to " + summary.lastDay() + ". "
                    : "Taken on " + image.date() + ". ")
            + place
            + Text.format(
                "%,d lines × %,d samples, of which %,d pixels are valid. ",
                image.lines(), image.samples(), summary.validPixels())
            + summary
                .reports()
                .find(StageReports.COMPOSITE)
                .map(made -> Text.format("The medoid of %,d result(s).", made.results().size()))
                .orElse(Text.format("%,d of %,d bands used.", summary.bands(), image.bands())),
        summary.verdict().map(verdict -> verdict(verdict, summary.reports(), rejected)).orElse("")
            + list("warnings", Notice.warnings(summary.run().notices()).stream())
            + summary.accuracy().map(Report::accuracy).orElse("")
            + pictures.main()
            + Html.section(
                "Library",
                summary.reports().find(StageReports.LIBRARY).map(MatchTable::of).orElse(""))
            + Html.section(
                "Adapted spectra",
                summary.reports().find(StageReports.ADAPTATION).map(MatchTable::of).orElse(""))
            + Html.folded(
                "Details of the fit",
                Html.group("tiles", tiles(summary))
                    + list(
                        "notices",
                        summary.run().notices().stream()
                            .filter(notice -> !notice.warns())
                            .map(Notice::text))
                    + pictures.details()
                    + Html.group("charts", charts(summary)))
            + Html.folded(
                "Settings and times",
                Html.group("charts", settings(summary) + times(summary.run().seconds()))));
  }

  /** A value with only the names of any files. */
  private static String withoutDirectories(Object value) {
    return value instanceof List<?> list
        ? list.stream().map(Report::withoutDirectories).collect(Collectors.joining(", "))
        : Secrets.masked(value.toString()).replaceFirst("^(\\w+:)?/.*/(?=.)|^/", "");
  }

  private static String list(String kind, Stream<String> texts) {
    String items =
        texts
            .map(text -> "<li>" + Text.markup(Secrets.masked(text)) + "</li>")
            .collect(Collectors.joining());
    return items.isEmpty() ? "" : "<ul class=\"" + kind + "\">" + items + "</ul>";
  }

  private static String verdict(Verdict verdict, StageReports reports, boolean rejected) {
    return Html.group(
        "verdict " + verdict.level(),
        "<b>Verdict: "
            + verdict.level()
            + (rejected
                ? ". This result is rejected, and its maps are shown only to find the cause."
                : "")
            + "</b>"
            + (verdict.sound()
                ? Judge.limits(reports)
                : list("findings", verdict.findings().stream().map(Verdict.Finding::text))));
  }

  private static String accuracy(Accuracy accuracy) {
    HtmlTable table = HtmlTable.ofNumbers("Class", "RMSE", "RMSE of a constant");
    for (Accuracy.Material own : accuracy.materials()) {
      table.row(Text.markup(own.name()), fraction(own.rmse()), fraction(own.constantRmse()));
    }
    table.row("<b>All</b>", fraction(accuracy.rmse()), fraction(accuracy.constantRmse()));
    return Html.section(
        "Accuracy",
        Html.figure("The error to expect", table.html(), AccuracyCheck.basis(accuracy)));
  }

  private static String fraction(double value) {
    return Text.format("%.3f", value);
  }

  private static String charts(Summary summary) {
    StageReports reports = summary.reports();
    return reports
            .find(StageReports.TRADE_OFF)
            .map(
                curve ->
                    CurveFigures.tradeOff(
                        curve,
                        summary.materialsPerPixel(),
                        summary.solution().orElseThrow().relativeErrorPercent()))
            .orElse("")
        + reports.find(StageReports.FACTORIZATION).map(CurveFigures::cost).orElse("")
        + reports.find(StageReports.RANK_ESTIMATE).map(CurveFigures::rank).orElse("");
  }

  private static String tiles(Summary summary) {
    String tiles = tile(Integer.toString(summary.materials().size()), "materials");
    if (summary.solution().isEmpty()) {
      return tiles;
    }
    Solution solution = summary.solution().get();
    return tiles
        + tile(Words.rounded(solution.relativeErrorPercent(), 3) + "%", "relative error")
        + tile(Text.format("%.2f", summary.materialsPerPixel()), "materials per pixel")
        + tile(
            Text.format("%,d", summary.validPixels()),
            Text.format("valid pixels of %,d", summary.pixels()))
        + tile(
            solution.diagnostics().exact() ? "Optimal" : "Approximate",
            "for these spectra, by " + solution.diagnostics().solver());
  }

  private static String tile(String value, String label) {
    return "<div><b>" + Text.markup(value) + "</b>" + Text.markup(label) + "</div>";
  }

  private static String times(Map<String, Double> seconds) {
    double total = Math.max(1e-3, seconds.getOrDefault("total", 0.0));
    HtmlTable table = new HtmlTable("times");
    seconds.forEach(
        (stage, time) ->
            table.row(
                Text.markup(stage),
                Text.format("%.2f s", time),
                Text.format(
                    "<div class=\"time\" style=\"width:%.1f%%\"></div>", 100 * time / total)));
    return Html.figure("Stage times", table.html(), "Without the start of Java and Spark.");
  }

  private static String settings(Summary summary) {
    Summary.Platform engine = summary.run().engine();
    HtmlTable table = new HtmlTable("");
    BiConsumer<String, @Nullable Object> add =
        (label, value) -> {
          if (value != null && !value.equals(false)) {
            table.row(Text.markup(label), Text.markup(withoutDirectories(value)));
          }
        };
    add.accept("image", summary.image().path());
    add.accept("file format", summary.image().format());
    summary.run().options().forEach(add);
    add.accept("kernels", engine.kernels());
    add.accept("vectorBits", engine.vectorBits());
    add.accept("spark", engine.spark());
    add.accept("java", engine.java());
    return Html.figure("Settings", table.html(), "");
  }
}
