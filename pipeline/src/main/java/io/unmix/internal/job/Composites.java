package io.unmix.internal.job;

import io.unmix.error.BadInputException;
import io.unmix.internal.composite.CommonGrid;
import io.unmix.internal.composite.Observation;
import io.unmix.internal.composite.Observations;
import io.unmix.internal.composite.Period;
import io.unmix.internal.format.csv.Records;
import io.unmix.internal.format.tiff.TileCodec;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import io.unmix.internal.report.BatchPage;
import io.unmix.internal.report.CompositeFigures;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.Acceptance;
import io.unmix.internal.result.BatchDirectory;
import io.unmix.internal.result.CountedMaps;
import io.unmix.internal.result.Destination;
import io.unmix.internal.result.MapFormat;
import io.unmix.internal.result.Marker;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.zones.Areas;
import io.unmix.internal.zones.Changes;
import io.unmix.internal.zones.Zones;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Joins finished results on one grid: into one result, or into a batch with one for each period.
 */
public final class Composites {
  private static final OptionGroup GROUP = new OptionGroup("The composite");

  private static final Option<Period> PERIOD =
      GROUP
          .word("period", Period.ALL)
          .everyday()
          .help(
              "One composite of all results, or a batch with one for each month, season (December to February, and so on) or year.");
  private static final Option<String> CRS =
      GROUP
          .option("crs", "SYSTEM", ValueType.TEXT)
          .mustBe(
              "an EPSG code such as EPSG:3577, or well-known text",
              text -> MapGrid.ofSystem(text).hasSystem())
          .help("The grid's coordinate system, as in EPSG:3577. Default: that of most results.");
  private static final Option<Double> RESOLUTION =
      GROUP
          .option("resolution", "M", ValueType.NUMBER)
          .mustBe("above 0", value -> value > 1e-12 && value < 1e12)
          .help(
              "The size of a pixel, in the units of the grid's system. Default: that of most results.");

  public static final List<Option<?>> OPTIONS =
      OptionSet.all(GROUP, JobOptions.FORMAT, JobOptions.COMPRESSION, Places.AOI, JobOptions.AREAS);

  /** The page shows the maps of so many periods, the latest ones. */
  private static final int MOST_SHOWN = 24;

  private final Settings settings;
  private final Places places;
  private final Acceptance acceptance;
  private final Batch.Listener listener;
  private final Stages heard;
  private final String method;

  /**
   * Reads the polygons that the settings name.
   *
   * @param acceptance the verdicts with which a result that was not rejected is taken
   */
  public Composites(
      Settings settings, Acceptance acceptance, Storage storage, Batch.Listener listener) {
    GROUP.check(settings);
    JobOptions.MAPS.check(settings);
    this.settings = settings;
    this.acceptance = acceptance;
    this.listener = listener;
    heard = new Stages(listener);
    places = Places.read(settings, storage, heard::notice);
    method =
        Fingerprint.of(
            Streams.joined(List.of(describe().toString(), acceptance.name()), places.contents()));
  }

  Map<String, @Nullable Object> describe() {
    Map<String, @Nullable Object> all =
        settings.describe(OptionSet.all(GROUP, JobOptions.FORMAT, JobOptions.COMPRESSION));
    all.putAll(places.options());
    return all;
  }

  /** A hash of the options. */
  String method() {
    return method;
  }

  MapFormat format() {
    return settings.get(JobOptions.FORMAT);
  }

  TileCodec codec() {
    return settings.get(JobOptions.COMPRESSION);
  }

  /** Composites the results at some paths. */
  public void run(List<Location> paths, Destination destination, Supplier<JavaSparkContext> spark)
      throws IOException {
    Location output = destination.directory();
    List<Observation> all = Observations.at(paths, destination, acceptance, heard::notice);
    CommonGrid grid =
        CommonGrid.of(
            all,
            settings.find(CRS).map(MapGrid::ofSystem),
            settings.find(RESOLUTION),
            output,
            scene -> places.limit(scene, heard::notice));
    format()
        .losses(grid.scene().info().georeference())
        .forEach(text -> heard.note("georeference-lost", text));
    Supplier<Zones> zones = places.on(grid.scene().info(), heard::notice);
    Inputs needed =
        Inputs.union(
            Streams.joined(
                List.of(destination.needed()), all.stream().map(Observation::files).toList()));

    List<Observation> used = List.copyOf(grid.warps().keySet());
    Period period = settings.get(PERIOD);
    if (period == Period.ALL) {
      List<LocalDate> days =
          used.stream().anyMatch(each -> each.days().isEmpty())
              ? List.of()
              : used.stream().flatMap(each -> each.days().stream()).sorted().toList();
      CompositeJob job = new CompositeJob(this, grid, zones, used, days, heard.notices());
      listener.finished(
          job.update(spark, new Destination(output, destination.rerun(), needed), listener),
          output);
      return;
    }

    Map<String, CompositeJob> jobs = new TreeMap<>();
    used.stream()
        .collect(Collectors.groupingBy(each -> each.start(period)))
        .forEach(
            (start, own) ->
                jobs.put(
                    period.name(start),
                    new CompositeJob(
                        this,
                        grid,
                        zones,
                        own,
                        List.of(start, period.end(start)),
                        heard.notices())));
    runBatch(jobs, new Destination(output, destination.rerun(), needed), spark);
  }

  private void runBatch(
      Map<String, CompositeJob> jobs, Destination whole, Supplier<JavaSparkContext> spark)
      throws IOException {
    Location output = whole.directory();
    Rerun rerun = whole.rerun();
    BatchDirectory.check(output, rerun);
    try (BatchDirectory batch = BatchDirectory.claim(output, rerun, whole.needed())) {
      for (Location entry : rerun.overwrite() ? List.<Location>of() : batch.entries()) {
        if (!jobs.containsKey(entry.name())
            && !entry.isFile()
            && StoredResult.in(entry).isPresent()) {
          throw output.refuse(
              "holds "
                  + entry.name()
                  + ", which is no period of these results. Name all results that it was made from, choose another --output, or add --overwrite to leave it out of the batch");
        }
      }

      Optional<Marker> marked = batch.unmark();
      List<BatchPage.Entry> entries = new ArrayList<>();
      for (Map.Entry<String, CompositeJob> job : jobs.entrySet()) {
        Location directory = output.child(job.getKey());
        Destination own = new Destination(directory, rerun, whole.needed(), Optional.of(batch));
        try {
          Summary summary = job.getValue().update(spark, own, listener.about(job.getKey()));
          listener.finished(summary, directory);
          entries.add(
              new BatchPage.Entry(
                  job.getKey(),
                  Optional.of(summary),
                  "",
                  Areas.in(directory),
                  Map.of(),
                  false,
                  Set.of()));
        } catch (BadInputException refused) {
          // Nothing has changed yet, and so neither does the marker.
          if (entries.isEmpty() && marked.isPresent()) {
            batch.mark(marked.get());
          }
          throw refused;
        }
      }
      describe(batch, output, entries, jobs.values().iterator().next());
      batch.mark(Marker.SUCCESS);
    }
  }

  /** Writes the table and the page, with each period's change from the one before it. */
  private static void describe(
      BatchDirectory batch, Location output, List<BatchPage.Entry> periods, CompositeJob any)
      throws IOException {
    List<List<String>> table =
        new ArrayList<>(List.of(Streams.joined(BatchDirectory.HEADER, Changes.HEADER)));
    StringBuilder sections = new StringBuilder();
    CompositeFigures before = null;
    for (int i = 0; i < periods.size(); i++) {
      BatchPage.Entry period = periods.get(i);
      CompositeFigures figures =
          any.figures(output.child(period.name()).child(CountedMaps.PREVIEW));
      Changes changes =
          before == null
              ? null
              : new Changes(
                  periods.get(i - 1).name(),
                  periods.get(i - 1).areas(),
                  period.areas(),
                  figures.overlap(before));
      List<List<String>> rows = BatchOverview.rows(period).toList();
      for (int row = 0; row < rows.size(); row++) {
        table.add(
            Streams.joined(
                rows.get(row), changes == null ? List.of("", "", "") : changes.cells(row)));
      }
      if (i >= periods.size() - MOST_SHOWN) {
        sections.append(figures.section(period.name()));
        sections.append(
            before == null || changes == null
                ? ""
                : figures.change(period.name(), before, changes));
      }
      before = figures;
    }
    batch.describe(
        Map.of(
            Areas.FILE,
            Records.write(table.stream()),
            Report.FILE,
            BatchPage.of(output.shownName(), periods, sections.toString())));
  }
}
