package io.unmix.internal.report;

import io.unmix.diagnostics.Verdict;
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
import java.util.Set;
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
   * @param own the materials that were found in it, and are not those of all other images
   */
  public record Entry(
      String name,
      Optional<Summary> summary,
      String problem,
      Areas areas,
      Map<String, String> colours,
      boolean rejected,
      Set<String> own) {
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
            .filter(entry -> !entry.rejected)
            .flatMap(
                entry ->
                    entry.areas.rows().stream()
                        .map(Areas.Row::material)
                        .filter(name -> !entry.own.contains(name)))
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

    return Html.page(
        KIND,
        title,
        Text.format(
            "%d images: %d mapped, of which %d are sound and %d rejected.",
            entries.size(),
            done.size(),
            done.stream()
                .filter(summary -> summary.verdict().filter(Verdict::sound).isPresent())
                .count(),
            entries.stream().filter(Entry::rejected).count()),
        Html.section("Images", page.verdicts())
            + (entries.stream().allMatch(entry -> entry.own.isEmpty())
                ? ""
                : Html.group(
                    "notices",
                    "Materials that each image has found for itself make no series. --shared-endmembers or --endmembers gives all the same ones."))
            + (page.materials.isEmpty()
                ? ""
                : Html.section("Series", page.series()) + Html.section("Areas", page.table())));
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
                          + (entry.rejected ? ", rejected" : "")
                          + "</span>",
                      entry
                          .summary
                          .map(done -> AreaTables.percent(seen(entry, Zones.ALL)))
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
    List<Entry> mapped =
        entries.stream().filter(entry -> AreaTables.hasFigures(entry.areas)).toList();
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
            "Means over the valid pixels. A date counts only if it shows "
                + AreaTables.percent(Areas.WELL_SEEN)
                + " of the zone, or for the whole image, of the pixels of the clearest date."
                + (zones.size() > MOST_CHARTS ? " " + Areas.FILE + " has the other zones." : ""));
  }

  private String chart(List<Entry> all, String zone, double[] days, boolean dated) {
    double[] seen = all.stream().mapToDouble(entry -> seen(entry, zone)).toArray();
    double whole = zone.equals(Zones.ALL) ? Arrays.stream(seen).max().orElse(0) : 1;
    int[] shown =
        IntStream.range(0, seen.length).filter(i -> seen[i] >= Areas.WELL_SEEN * whole).toArray();
    double[] places = Arrays.stream(shown).mapToDouble(i -> days[i]).toArray();
    double[][] means =
        materials.stream()
            .map(
                material ->
                    Arrays.stream(shown)
                        .mapToDouble(
                            i ->
                                find(all.get(i), zone, material)
                                    .map(Areas.Row::meanAbundance)
                                    .orElse(Double.NaN))
                        .toArray())
            .toArray(double[][]::new);
    Chart chart =
        new Chart(
            Axis.over(dated ? Axis.DATE : Axis.IMAGE, Arrays.stream(days), false),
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
    return Html.figure(
        zone.equals(Zones.ALL) ? "Whole image" : zone,
        chart.svg(),
        shown.length < seen.length
            ? (seen.length - shown.length) + " of " + seen.length + " images show too little of it."
            : "");
  }

  /** The share of a zone, or of the whole image, that is valid in an image. */
  private static double seen(Entry entry, String zone) {
    Summary summary = entry.summary.orElseThrow();
    return zone.equals(Zones.ALL)
        ? (double) summary.validPixels() / (double) summary.pixels()
        : entry.areas.rows().stream()
            .filter(row -> row.zone().equals(zone))
            .mapToDouble(Areas.Row::seenFraction)
            .findFirst()
            .orElse(0);
  }

  private String table() {
    AreaTables.Unit unit =
        entries.stream()
            .map(Entry::areas)
            .filter(AreaTables::hasAreas)
            .findFirst()
            .map(AreaTables.Unit::of)
            .orElseGet(() -> AreaTables.Unit.of(Areas.NONE));
    Stream<String> titles =
        IntStream.range(0, materials.size()).mapToObj(j -> Html.chip(colours[j], materials.get(j)));
    return Html.figure(
        "In the valid pixels of each image (" + unit.name() + ")",
        Html.numbers(
            Stream.concat(
                Stream.of(
                    Html.row(
                        "th",
                        Stream.concat(Stream.of("Image", "Valid"), titles).toArray(String[]::new))),
                entries.stream()
                    .filter(entry -> AreaTables.hasFigures(entry.areas))
                    .map(
                        entry ->
                            Html.row(
                                "td",
                                Stream.concat(
                                        Stream.of(
                                            Text.markup(entry.name),
                                            AreaTables.percent(seen(entry, Zones.ALL))),
                                        materials.stream()
                                            .map(
                                                material ->
                                                    find(entry, Zones.ALL, material)
                                                        .map(unit::text)
                                                        .orElse("–")))
                                    .toArray(String[]::new))))),
        "Clouds lower these areas, so compare dates by the series or by zones.");
  }
}
