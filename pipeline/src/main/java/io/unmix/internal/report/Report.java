package io.unmix.internal.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Endmembers;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds {@code report.html}: one page without scripts, which fetches nothing. */
public final class Report {
  public static final String FILE = "report.html";

  private static final int MOST_LISTED = 40;

  private final JsonNode summary;
  private final Endmembers endmembers;
  private final @Nullable Preview preview;

  /** The materials by falling total abundance, unless all of them fit in their own order. */
  private final int[] order;

  private Report(JsonNode summary, Endmembers endmembers, @Nullable Preview preview) {
    this.summary = summary;
    this.endmembers = endmembers;
    this.preview = preview;
    int rank = endmembers.rank();
    order =
        preview == null || rank <= Palette.MATERIALS
            ? IntStream.range(0, rank).toArray()
            : Spectra.largest(preview.sums, rank);
  }

  /** The sections that show the data. They take time, so they are drawn before the summary ends. */
  public static String pictures(
      JsonNode summary, Scene scene, Endmembers endmembers, @Nullable Preview preview) {
    return new Report(summary, endmembers, preview).pictures(scene);
  }

  private String pictures(Scene scene) {
    int[] shown = Arrays.copyOf(order, Math.min(order.length, Palette.MATERIALS));
    List<String> names = Arrays.stream(shown).mapToObj(endmembers.names()::get).toList();
    MapFigures maps = preview == null ? null : new MapFigures(preview, shown, names);
    String part =
        shown.length < order.length
            ? ": the " + shown.length + " most abundant of " + order.length
            : "";
    return Html.section("Overview", maps == null ? "" : maps.overview(scene, !part.isEmpty()))
        + Html.section("Abundances" + part, maps == null ? "" : maps.abundances())
        + Html.section(
            "Materials" + part,
            CurveFigures.spectra(scene, Spectra.select(endmembers.spectra(), shown), names)
                + materialTable());
  }

  private String materialTable() {
    if (preview == null) {
      return "";
    }
    double pixels = summary.path("validPixels").asDouble();
    StringBuilder table =
        new StringBuilder(
            Html.row("th", "Material", "Mean abundance", "Present in", "Dominant in"));
    for (int i = 0; i < Math.min(order.length, MOST_LISTED); i++) {
      int j = order[i];
      table.append(
          Html.row(
              "td",
              Html.chip(Palette.material(i), endmembers.names().get(j)),
              Text.rounded(preview.sums[j] / pixels, 3),
              Text.format("%.2f%% of pixels", 100 * preview.present[j] / pixels),
              Text.format("%.2f%%", 100 * preview.dominant[j] / pixels)));
    }
    return "<table class=\"numbers\">" + table + "</table>";
  }

  /** The whole page, around its {@link #pictures}. */
  public static String page(JsonNode summary, String name, String pictures) throws IOException {
    JsonNode image = summary.path("image");
    String notices =
        Streams.of(summary.path("notices").elements())
            .map(notice -> "<li>" + Text.markup(notice.asText()) + "</li>")
            .collect(Collectors.joining());
    try (InputStream style =
        Objects.requireNonNull(Report.class.getResourceAsStream("report.css"))) {
      return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">"
          + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\">"
          + "<title>"
          + Text.markup(name)
          + " - Unmix</title><style>"
          + new String(style.readAllBytes(), StandardCharsets.UTF_8)
          + "</style></head><body><main>"
          + "<header><p>Unmixing report</p><h1>"
          + Text.markup(name)
          + "</h1><p>"
          + Text.format(
              "%,d lines × %,d samples, %,d of %,d bands used. ",
              image.path("lines").asInt(),
              image.path("samples").asInt(),
              summary.path("bands").asInt(),
              image.path("bands").asInt())
          + Text.markup(image.path("format").asText())
          + ".</p></header>\n"
          + Html.group("tiles", tiles(summary))
          + (notices.isEmpty() ? "" : "<ul class=\"notices\">" + notices + "</ul>")
          + pictures
          + Html.section(
              "Fit",
              Html.group(
                  "charts",
                  CurveFigures.tradeOff(summary)
                      + CurveFigures.cost(summary.path("factorization"))
                      + CurveFigures.rank(summary.path("rankEstimate"))))
          + Html.section(
              "Run", Html.group("charts", times(summary.path("seconds")) + settings(summary)))
          + "</main></body></html>\n";
    }
  }

  private static String tiles(JsonNode summary) {
    String tiles = tile(summary.path("rank").asText(), "materials");
    if (!summary.hasNonNull("nonzeros")) {
      return tiles;
    }
    return tiles
        + tile(
            Text.rounded(summary.path("relativeErrorPercent").asDouble(), 3) + "%",
            "relative error")
        + tile(
            Text.format("%.2f", summary.path("materialsPerPixel").asDouble()),
            "materials per pixel")
        + tile(
            Text.format("%,d", summary.path("validPixels").asLong()),
            Text.format("valid pixels of %,d", summary.path("pixels").asLong()))
        + tile(
            summary.path("exact").asBoolean() ? "Optimal" : "Approximate",
            "abundances, by " + summary.path("solver").asText());
  }

  private static String tile(String value, String label) {
    return "<div><b>" + Text.markup(value) + "</b>" + Text.markup(label) + "</div>";
  }

  private static String times(JsonNode seconds) {
    double total = Math.max(1e-3, seconds.path("total").asDouble());
    String rows =
        Streams.of(seconds.fieldNames())
            .map(
                stage ->
                    Html.row(
                        "td",
                        Text.markup(stage),
                        Text.format("%.2f s", seconds.path(stage).asDouble()),
                        Text.format(
                            "<div class=\"time\" style=\"width:%.1f%%\"></div>",
                            100 * seconds.path(stage).asDouble() / total)))
            .collect(Collectors.joining());
    return Html.figure(
        "Stage times",
        "<table class=\"times\">" + rows + "</table>",
        "Without the start of Java and Spark.");
  }

  private static String settings(JsonNode summary) {
    StringBuilder rows =
        new StringBuilder(Html.row("td", "image", Text.markup(summary.at("/image/path").asText())));
    for (JsonNode group : List.of(summary.path("options"), summary.path("engine"))) {
      Streams.of(group.fieldNames())
          .filter(
              name ->
                  group.hasNonNull(name)
                      && !group.get(name).asText().equals("false")
                      && !name.equals("reason"))
          .forEach(
              name ->
                  rows.append(
                      Html.row("td", Text.markup(name), Text.markup(group.get(name).asText()))));
    }
    return Html.figure("Settings", "<table>" + rows + "</table>", "");
  }
}
