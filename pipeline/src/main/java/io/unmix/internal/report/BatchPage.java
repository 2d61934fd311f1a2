package io.unmix.internal.report;

import io.unmix.diagnostics.Verdict;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.zones.Areas;
import io.unmix.internal.zones.Zones;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The page of a batch: each image's verdict, and the series of each material's share. */
public final class BatchPage {
  /** What the page calls itself. */
  public static final String KIND = "Unmixing report of a batch";

  private static final int MOST_CHARTS = 12;

  /**
   * One image.
   *
   * @param name that of its result's directory
   * @param problem why it has no summary
   * @param colours those that its model states
   */
  public record Entry(
      String name,
      Optional<Summary> summary,
      String problem,
      Areas areas,
      Map<String, String> colours) {
    /** Empty if it is not known. */
    public String date() {
      return summary.map(done -> done.image().date()).orElse("");
    }
  }

  private final List<Entry> entries;
  private final List<String> materials;
  private final int[] colours;

  private BatchPage(List<Entry> entries) {
    this.entries = entries;
    materials =
        entries.stream()
            .flatMap(entry -> entry.areas.rows().stream())
            .map(Areas.Row::material)
            .distinct()
            .limit(Palette.MATERIALS)
            .toList();
    Map<String, String> stated = new HashMap<>();
    entries.forEach(entry -> stated.putAll(entry.colours));
    colours = Colours.of(materials, stated);
  }

  /** The page of some images, in their order. */
  public static String of(String title, List<Entry> entries) throws IOException {
    BatchPage page = new BatchPage(entries);
    List<Summary> done = entries.stream().flatMap(entry -> entry.summary.stream()).toList();
    // Each image that finds its own endmembers numbers them in its own way.
    boolean comparable =
        done.stream()
            .allMatch(
                summary ->
                    Boolean.TRUE.equals(
                            summary.run().options().get(ExtractionOptions.SHARED_ENDMEMBERS.name()))
                        || Stream.of("endmembers", "library", "model")
                            .anyMatch(option -> summary.run().options().get(option) != null));
    return Html.page(
        KIND,
        title,
        Text.format(
            "%d images: %d mapped, of which %d are sound.",
            entries.size(),
            done.size(),
            done.stream()
                .filter(summary -> summary.verdict().filter(Verdict::sound).isPresent())
                .count()),
        Html.section("Images", page.verdicts())
            + (page.materials.isEmpty()
                ? ""
                : comparable
                    ? Html.section("Series", page.series()) + Html.section("Areas", page.table())
                    : Html.group(
                        "notices",
                        "Each image has materials of its own, so they make no series. --shared-endmembers or --endmembers gives all the same ones.")));
  }

  private String verdicts() {
    return Html.group(
        "scroll",
        entries.stream()
            .map(
                entry -> {
                  Optional<Verdict> verdict = entry.summary.flatMap(Summary::verdict);
                  String level =
                      entry.summary.isEmpty() ? "failed" : verdict.map(Verdict::level).orElse("");
                  String link =
                      URLEncoder.encode(entry.name, StandardCharsets.UTF_8).replace("+", "%20")
                          + "/"
                          + Report.FILE;
                  return Html.row(
                      "td",
                      entry.summary.isEmpty()
                          ? Text.markup(entry.name)
                          : "<a href=\"" + link + "\">" + Text.markup(entry.name) + "</a>",
                      Text.markup(entry.date()),
                      "<span class=\"level "
                          + Text.markup(level)
                          + "\">"
                          + Text.markup(level)
                          + "</span>",
                      entry
                          .summary
                          .map(
                              done ->
                                  Text.format(
                                      "%.0f%%",
                                      100.0 * (double) done.validPixels() / (double) done.pixels()))
                          .orElse(""),
                      Text.markup(
                          entry.problem
                              + verdict.stream()
                                  .flatMap(own -> own.findings().stream())
                                  .map(Verdict.Finding::text)
                                  .collect(Collectors.joining(" "))));
                })
            .collect(
                Collectors.joining(
                    "",
                    "<table class=\"images\">"
                        + Html.row("th", "Image", "Date", "Verdict", "Valid", "Findings"),
                    "</table>")));
  }

  private static Optional<Areas.Row> find(Entry entry, String zone, String material) {
    return entry.areas.rows().stream()
        .filter(row -> row.zone().equals(zone) && row.material().equals(material))
        .findFirst();
  }

  private String series() {
    List<Entry> mapped = entries.stream().filter(entry -> !entry.areas.rows().isEmpty()).toList();
    boolean dated = mapped.stream().allMatch(entry -> Axis.day(entry.date()).isPresent());
    double[] places =
        IntStream.range(0, mapped.size())
            .mapToDouble(i -> dated ? Axis.day(mapped.get(i).date()).orElseThrow() : i + 1)
            .toArray();
    List<String> zones =
        mapped.stream()
            .flatMap(entry -> entry.areas.rows().stream())
            .filter(row -> row.validPixels() > 0)
            .map(Areas.Row::zone)
            .distinct()
            .toList();
    return Html.group(
            "legend",
            IntStream.range(0, materials.size())
                .mapToObj(j -> Html.chip(colours[j], materials.get(j)))
                .collect(Collectors.joining()))
        + Html.group(
            "charts",
            zones.stream()
                .limit(MOST_CHARTS)
                .map(zone -> chart(mapped, zone, places, dated))
                .collect(Collectors.joining()))
        + Html.group(
            "legend",
            "Means over each image's valid pixels, so that clouds do not show as a loss."
                + (zones.size() > MOST_CHARTS ? " " + Areas.FILE + " has the other zones." : ""));
  }

  private String chart(List<Entry> mapped, String zone, double[] places, boolean dated) {
    double[][] means =
        materials.stream()
            .map(
                material ->
                    mapped.stream()
                        .mapToDouble(
                            entry ->
                                find(entry, zone, material).map(Areas.Row::mean).orElse(Double.NaN))
                        .toArray())
            .toArray(double[][]::new);
    Chart chart =
        new Chart(
            Axis.over(dated ? Axis.DATE : Axis.IMAGE, Arrays.stream(places), false),
            Axis.over(
                "Mean abundance",
                DoubleStream.concat(
                    DoubleStream.of(0), Arrays.stream(means).flatMapToDouble(Arrays::stream)),
                false),
            false);
    for (int j = 0; j < means.length; j++) {
      chart.line(places, means[j], colours[j], materials.get(j));
      for (int i = 0; i < places.length; i++) {
        chart.point(places[i], means[j][i], colours[j], "");
      }
    }
    return Html.figure(zone.equals(Zones.ALL) ? "Whole image" : zone, chart.svg(), "");
  }

  private String table() {
    AreaTables.Unit unit =
        entries.stream()
            .map(Entry::areas)
            .filter(AreaTables::hasAreas)
            .findFirst()
            .map(AreaTables.Unit::of)
            .orElseGet(() -> AreaTables.Unit.of(new Areas(List.of())));
    Stream<String> titles =
        IntStream.range(0, materials.size()).mapToObj(j -> Html.chip(colours[j], materials.get(j)));
    return Html.figure(
        "Whole image (" + unit.name() + ")",
        Html.numbers(
            Stream.concat(
                Stream.of(
                    Html.row(
                        "th", Stream.concat(Stream.of("Image"), titles).toArray(String[]::new))),
                entries.stream()
                    .filter(entry -> entry.summary.isPresent())
                    .map(
                        entry ->
                            Html.row(
                                "td",
                                Stream.concat(
                                        Stream.of(Text.markup(entry.name)),
                                        materials.stream()
                                            .map(
                                                material ->
                                                    find(entry, Zones.ALL, material)
                                                        .map(unit::text)
                                                        .orElse("–")))
                                    .toArray(String[]::new))))),
        "Of the valid pixels only.");
  }
}
