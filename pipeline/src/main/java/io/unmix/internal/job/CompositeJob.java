package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.diagnostics.Verdict;
import io.unmix.internal.composite.CommonGrid;
import io.unmix.internal.composite.Observation;
import io.unmix.internal.composite.Strip;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.pixels.Engine;
import io.unmix.internal.report.Colours;
import io.unmix.internal.report.CompositeFigures;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.CountedMaps;
import io.unmix.internal.result.Destination;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.Provenance;
import io.unmix.internal.result.Rerun;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.result.StacItem;
import io.unmix.internal.result.StoredModel;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.secret.Secrets;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.storage.Inputs;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.text.Words;
import io.unmix.internal.zones.Areas;
import io.unmix.internal.zones.ZoneSums;
import io.unmix.internal.zones.Zones;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The composite of one period.
 *
 * @param results those that touch the grid, in the order of their dates
 * @param days the first and the last that it stands for; none if a result has no date
 * @param notices those of opening the results and choosing the grid
 */
record CompositeJob(
    Composites options,
    CommonGrid grid,
    Supplier<Zones> zones,
    List<Observation> results,
    List<LocalDate> days,
    List<Notice> notices) {
  private List<String> materials() {
    return grid.materials();
  }

  /**
   * Brings the output up to date. Under --resume it replaces a composite of the same options that
   * lacks only later results, or lies on the smaller grid of a smaller batch.
   */
  Summary update(Supplier<JavaSparkContext> spark, Destination wanted, Progress listener)
      throws IOException {
    ImageInfo info = grid.scene().info();
    List<String> parts =
        new ArrayList<>(List.of(StoredResult.VERSION, options.method(), materials().toString()));
    parts.add(
        Arrays.toString(grid.place().transform())
            + grid.place().system()
            + info.lines()
            + " "
            + info.samples());
    for (Observation result : results) {
      parts.add(result.summary().run().fingerprint());
      parts.addAll(Fingerprint.stamps(Fingerprint.files(Scene.of(result.maps()))));
    }
    Provenance provenance =
        new Provenance(
            Fingerprint.of(parts),
            options.method(),
            Provenance.identityOf(wanted.directory()),
            0,
            Inputs.union(results.stream().map(Observation::files).toList()));

    Rerun rerun = wanted.rerun();
    StoredResult earlier = rerun.resume() ? StoredResult.in(wanted.directory()).orElse(null) : null;
    boolean grown =
        earlier != null
            && earlier.summary().isComposite()
            && earlier.madeBy(options.method(), Map.of())
            && paths()
                .containsAll(
                    earlier
                        .summary()
                        .reports()
                        .find(StageReports.COMPOSITE)
                        .orElseThrow()
                        .results());
    Destination destination =
        new Destination(
            wanted.directory(),
            new Rerun(rerun.overwrite() || grown, rerun.resume(), rerun.acceptance()),
            wanted.needed(),
            wanted.batch());
    List<String> files =
        Stream.of(
                CountedMaps.files(options.format()),
                StacItem.files(options.format(), info),
                List.of(Areas.FILE, Report.FILE, StoredResult.SUMMARY))
            .flatMap(List::stream)
            .toList();
    return Resumption.update(
        destination,
        files,
        provenance,
        listener,
        result -> {
          try (Passes passes = new Passes(spark.get(), new Stages(listener, notices))) {
            return run(passes, result);
          }
        });
  }

  private List<String> paths() {
    return results.stream().map(result -> Secrets.masked(result.directory().toString())).toList();
  }

  private Summary run(Passes passes, ResultDirectory result) throws IOException {
    Stages stages = passes.stages();
    Maps maps =
        new Maps(
            grid.scene(),
            Map.of(Layer.ABUNDANCES, materials()),
            colours(),
            options.format(),
            options.codec(),
            result);
    List<Strip> strips = Strip.of(grid.scene(), results.stream().map(grid.warps()::get).toList());
    ZoneSums.Sums sums =
        stages.run(
            "composite",
            "Compositing " + results.size() + " result(s)",
            () -> {
              try {
                return new CountedMaps(maps).write(passes, strips, zones.get());
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });

    List<String> others =
        results.stream()
            .filter(each -> !each.fractions())
            .map(each -> each.directory().name())
            .toList();
    if (!others.isEmpty()) {
      stages.notice(
          Notice.warning(
              "no-areas",
              Text.format(
                  "%s gives no areas, since the abundances of %s are not fractions of a pixel. Map them with --cover, --fractions or --sum-to-one.",
                  Areas.FILE, Words.listed(others))));
    }

    Areas areas =
        Areas.of(zones.get(), sums, materials(), others.isEmpty()).judged(verdict(), false);
    result.staged(Areas.FILE).write(areas.csv());
    Report report =
        Report.of(grid.scene().info(), figures(result.staged(CountedMaps.PREVIEW)), areas);

    Summary summary = summarize(passes, result, (long) areas.rows().get(0).validPixels());
    result.staged(Report.FILE).write(report.page(summary, false));
    StacItem.write(result, grid.scene().info(), summary);
    result.commit(summary);
    return summary;
  }

  private Summary summarize(Passes passes, ResultDirectory result, long validPixels) {
    ImageInfo info = grid.scene().info();
    return new Summary(
        new Summary.Image(
            result.location().toString(),
            info.format(),
            info.lines(),
            info.samples(),
            info.bands(),
            BandRanges.format(grid.scene().bands()),
            days.isEmpty() ? null : days.get(0).toString(),
            null,
            null,
            null,
            null),
        info.bands(),
        validPixels,
        materials(),
        Map.of(),
        StageReports.NONE
            .withAny(StageReports.VERDICT, verdict())
            .with(
                StageReports.COMPOSITE,
                new StageReports.Composite(
                    days.isEmpty() ? null : days.get(days.size() - 1).toString(), paths())),
        Optional.empty(),
        ResultWriter.run(passes, Engine.here(), options.describe(), result));
  }

  CompositeFigures figures(Location preview) throws IOException {
    return CompositeFigures.of(
        Formats.openImage(preview, ReadOptions.automatic(notice -> {})), materials());
  }

  private int[] colours() throws IOException {
    return Colours.of(materials(), StoredModel.coloursIn(results.get(0).directory()));
  }

  /** That of the worst result, with a finding that names all which are not sound. */
  private Optional<Verdict> verdict() {
    List<Verdict.Finding> findings = new ArrayList<>();
    for (String level : List.of("poor", "doubtful")) {
      List<String> names =
          results.stream()
              .filter(
                  each ->
                      each.summary()
                          .verdict()
                          .filter(given -> given.level().equals(level))
                          .isPresent())
              .map(each -> each.directory().name())
              .toList();
      if (!names.isEmpty()) {
        findings.add(
            new Verdict.Finding(
                level + "-results",
                Text.format(
                    "%d of the %d results are %s: %s. Their reports say why, and --strict leaves them out.",
                    names.size(), results.size(), level, Words.listed(names))));
      }
    }
    boolean judged = results.stream().allMatch(each -> each.summary().verdict().isPresent());
    return findings.isEmpty()
        ? Optional.of(new Verdict("sound", findings)).filter(any -> judged)
        : Optional.of(new Verdict(findings.get(0).code().replace("-results", ""), findings));
  }
}
