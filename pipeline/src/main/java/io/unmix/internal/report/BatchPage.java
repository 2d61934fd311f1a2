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
import java.util.stream.IntStream;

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

  /** Those with figures of their materials. */
  private final List<Entry> mapped;

  private final List<String> materials;
  private final int[] colours;

  private BatchPage(List<Entry> entries) {
    this.entries = entries;
    mapped = entries.stream().filter(entry -> AreaTables.hasFigures(entry.areas)).toList();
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

  /** The page of some images, in their order, which ends in any further sections. */
  public static String of(String title, List<Entry> entries, String sections) throws IOException {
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
                : Html.section("Series", page.series()) + Html.section("Areas", page.table()))
            + sections);
  }

  private String verdicts() {
    HtmlTable table = new HtmlTable("images", "Image", "Date", "Verdict", "Valid", "Findings");
    for (Entry entry : entries) {
      boolean failed = entry.summary.isEmpty();
      Optional<Verdict> verdict = entry.summary.flatMap(Summary::verdict);
      String name = Text.markup(entry.name);
      String level = failed ? "failed" : Text.markup(verdict.map(Verdict::level).orElse(""));
      String link = URLEncoder.encode(entry.name, StandardCharsets.UTF_8).replace("+", "%20");
      String findings =
          verdict.stream()
              .flatMap(own -> own.findings().stream())
              .map(Verdict.Finding::text)
              .collect(Collectors.joining(" "));
      table.row(
          failed ? name : Text.format("<a href=\"%s/%s\">%s</a>", link, Report.FILE, name),
          Text.markup(entry.date()),
          Text.format(
              "<span class=\"level %s\">%s%s</span>",
              level, level, entry.rejected ? ", rejected" : ""),
          failed ? "" : AreaTables.percent(seen(entry, Zones.ALL)),
          Text.markup(entry.problem + findings));
    }
    return table.html();
  }

  private static Optional<Areas.Row> find(Entry entry, String zone, String material) {
    return entry.areas.rows().stream()
        .filter(row -> row.zone().equals(zone) && row.material().equals(material))
        .findFirst();
  }

  private String series() {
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
    return Html.legend(materials, colours)
        + Html.group(
            "charts",
            zones.stream()
                .limit(MOST_CHARTS)
                .map(zone -> chart(zone, places, dated))
                .collect(Collectors.joining()))
        + Html.group(
            "legend",
            "Means over the valid pixels. A date counts only if it shows "
                + AreaTables.percent(Areas.WELL_SEEN)
                + " of the zone, or for the whole image, of the pixels of the clearest date."
                + (zones.size() > MOST_CHARTS ? " " + Areas.FILE + " has the other zones." : ""));
  }

  private String chart(String zone, double[] days, boolean dated) {
    double[] seen = mapped.stream().mapToDouble(entry -> seen(entry, zone)).toArray();
    double whole = zone.equals(Zones.ALL) ? Arrays.stream(seen).max().orElse(0) : 1;
    int[] shown =
        IntStream.range(0, seen.length).filter(i -> seen[i] >= Areas.WELL_SEEN * whole).toArray();
    double[] places = Arrays.stream(shown).mapToDouble(i -> days[i]).toArray();
    Chart chart = new Chart(dated ? Axis.DATE : Axis.IMAGE, "Mean abundance");
    Arrays.stream(days).forEach(day -> chart.include(day, 0));
    for (int j = 0; j < materials.size(); j++) {
      double[] means = new double[shown.length];
      for (int i = 0; i < shown.length; i++) {
        means[i] =
            find(mapped.get(shown[i]), zone, materials.get(j))
                .map(Areas.Row::meanAbundance)
                .orElse(Double.NaN);
        chart.point(places[i], means[i], colours[j], "");
      }
      chart.line(places, means, colours[j], materials.get(j));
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
    HtmlTable table = HtmlTable.ofNumbers("Image", "Valid").cells(Html.chips(materials, colours));
    for (Entry entry : mapped) {
      table.row(Text.markup(entry.name), AreaTables.percent(seen(entry, Zones.ALL)));
      table.cells(
          materials.stream().map(name -> find(entry, Zones.ALL, name).map(unit::text).orElse("–")));
    }
    return Html.figure(
        "In the valid pixels of each image (" + unit.name() + ")",
        table.html(),
        "Clouds lower these areas, so compare dates by the series or by zones.");
  }
}
