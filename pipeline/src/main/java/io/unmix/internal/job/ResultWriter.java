package io.unmix.internal.job;

import io.unmix.diagnostics.Verdict;
import io.unmix.internal.evaluation.TrainingFile;
import io.unmix.internal.format.csv.EndmemberCsv;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Engine;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.model.ModelJson;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.report.Colours;
import io.unmix.internal.report.PreviewPlan;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.DetectionTable;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.result.StacItem;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.stage.abundance.Totals;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.Gaps;
import io.unmix.internal.stage.targets.Detections;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.summary.Solution;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.zones.Areas;
import io.unmix.internal.zones.Zones;
import java.io.IOException;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Turns a fit into the files of a result: first the maps, then all that describes them. */
record ResultWriter(
    Passes passes, OpenedImage image, JobOptions options, Fit fit, ResultDirectory result) {
  /** What the pass over all pixels found. Without maps, it has only counted. */
  record FinalPass(long validPixels, Optional<Maps.Written> maps) {}

  /** Runs the final pass, and stages any maps. */
  FinalPass writeMaps() {
    Fit.Mapping mapping = fit.mapping().orElse(null);
    if (mapping == null) {
      Blocks<Long> counts = fit.pixels().blocks().map(block -> (long) Totals.count(block.valid()));
      return new FinalPass(
          stages().run("survey", "Counting valid pixels", () -> counts.reduce(0L, Long::sum)),
          Optional.empty());
    }
    Map<Layer, List<String>> bandNames = new EnumMap<>(Layer.class);
    options.task.layers().forEach(layer -> bandNames.put(layer, bandNames(layer)));
    Maps maps =
        new Maps(
            scene(),
            bandNames,
            Colours.of(fit.mapped().names(), image.colours()),
            options.maps().orElseThrow(),
            options.settings.get(JobOptions.COMPRESSION),
            result);
    Zones zones = image.zones().orElseThrow().get();
    Maps.Written written =
        stages()
            .run(
                "abundances",
                mapping.description(),
                () -> maps.write(passes, mapping.blocks(), PreviewPlan.of(scene()), zones));
    Totals totals = written.tally().totals();
    return new FinalPass(totals.validPixels() + totals.unmodelled(), Optional.of(written));
  }

  /** Judges the maps, stages the model, the tables and the report, and commits the result. */
  Summary commit(FinalPass pass, Engine engine) throws IOException {
    Gaps.of(fit.measured()).notices(fit.measured()).forEach(stages()::notice);
    writeModel();
    Optional<Tally> tally = pass.maps.map(Maps.Written::tally);
    StageReports reports = tally.map(fit::reportsWith).orElse(fit.reports());
    Optional<Solution> solution = tally.filter(all -> options.mapsAbundances()).map(this::judge);
    Areas areas =
        solution.isEmpty() ? Areas.NONE : writeAreas(pass.maps.orElseThrow(), solution.get());
    Optional<Detections.Peaks> peaks = reports.find(StageReports.PEAKS);
    if (peaks.isPresent()) {
      result
          .staged(DetectionTable.FILE)
          .write(DetectionTable.csv(fit.mapped().names(), peaks.get(), scene().info()));
    }
    Report report = stages().run("report", "Drawing the report", () -> draw(pass, areas, peaks));
    Summary summary = summarize(engine, pass.validPixels, reports, solution);
    result.staged(Report.FILE).write(report.page(summary, result.rejects(summary.verdict())));
    StacItem.write(result, Maps.grid(scene().info()), summary);
    result.commit(summary);
    return summary;
  }

  private Stages stages() {
    return passes.stages();
  }

  /** The scene on the bands of the fit. */
  private Scene scene() {
    return image.scene().withBands(fit.pixels().bandSet().used());
  }

  private List<String> bandNames(Layer layer) {
    TransformOptions.Name transform = fit.model().options().get(TransformOptions.TRANSFORM);
    return switch (layer) {
      case ABUNDANCES, SCORES, UNCERTAINTY -> fit.mapped().names();
      case RESIDUAL ->
          List.of(
              fit.model().learned().isPresent()
                  ? "unlikeness to the training pixels"
                  : "rms error"
                      + (transform == TransformOptions.Name.NONE
                          ? ""
                          : " in " + transform.units()));
      case MODELS -> fit.model().endmembers().classes().names();
    };
  }

  private void writeModel() throws IOException {
    Model model = fit.model().readAs(image.reading()).coloured(image.colours());
    if (options.savesSpectra()) {
      result
          .staged(SpectraFiles.SAVED)
          .write(
              EndmemberCsv.library(
                  model.endmembers(), options.settings.get(LibraryOptions.CLASSES), model.bands()));
    }
    result
        .staged(StoredResult.ENDMEMBERS)
        .write(
            EndmemberCsv.endmembers(
                model.endmembers(), model.bands().usedWavelengths(), model.bands().used()));
    if (image.trained().isPresent()) {
      result.staged(TrainingFile.PIXELS).write(image.trained().get().pixels());
    }
    result.staged(Model.FILE).write(ModelJson.write(model));
  }

  private Solution judge(Tally tally) {
    Totals totals = tally.totals();
    return stages()
        .run(
            "verdict",
            "Checking the fit",
            () ->
                new Solution(
                    totals.percent(totals.error()), totals.nonzeros(), fit.diagnose(tally)));
  }

  /** Stages the table of areas, as far as the verdict lets its figures stand. */
  private Areas writeAreas(Maps.Written written, Solution solution) throws IOException {
    Optional<Verdict> verdict = Optional.ofNullable(solution.diagnostics().verdict());
    Zones zones = image.zones().orElseThrow().get();
    boolean fractions = fit.mapping().orElseThrow().fractions().test(written.tally());
    boolean phantom =
        verdict.stream()
            .flatMap(given -> given.findings().stream())
            .anyMatch(finding -> finding.code().equals("phantom-material"));
    if (MapGrid.of(Maps.grid(scene().info()).georeference()).isPresent()
        && (!fractions || phantom || zones.ground() == null)) {
      String reason =
          !fractions
              ? "these abundances are not fractions of a pixel. --cover, --fractions or --sum-to-one makes them so."
              : phantom
                  ? "a material that is not there has taken a share of the others'."
                  : "the size of a pixel on the ground is not known. gdal_edit -a_srs assigns a coordinate system, and gdalwarp -t_srs changes one that Unmix does not know.";
      stages().note("no-areas", Areas.FILE + " gives no areas, since " + reason);
    }
    Areas areas =
        Areas.of(zones, written.areas(), fit.mapped().names(), fractions && !phantom)
            .judged(verdict, result.rejects(verdict));
    result.staged(Areas.FILE).write(areas.csv());
    return areas;
  }

  private Report draw(FinalPass pass, Areas areas, Optional<Detections.Peaks> peaks) {
    return Report.draw(
        scene(),
        fit.mapped(),
        pass.validPixels,
        pass.maps.map(Maps.Written::preview),
        Colours.of(fit.mapped().names(), image.colours()),
        areas,
        peaks);
  }

  private Summary summarize(
      Engine engine, long validPixels, StageReports reports, Optional<Solution> solution) {
    ImageInfo info = image.scene().info();
    int[] bands = fit.model().bands().used();
    Endmembers endmembers = fit.model().endmembers();
    return new Summary(
        new Summary.Image(result.published(info.file()).toString(), info, BandRanges.format(bands)),
        bands.length,
        validPixels,
        fit.mapped().names(),
        endmembers.classes().listing(endmembers.names()),
        reports,
        solution,
        run(passes, engine, options.describe(), result));
  }

  /** How a job has run until now. */
  static Summary.Run run(
      Passes passes, Engine engine, Map<String, @Nullable Object> options, ResultDirectory result) {
    Stages stages = passes.stages();
    Map<String, Double> seconds = new LinkedHashMap<>(stages.seconds());
    seconds.put("total", stages.elapsed());
    seconds.replaceAll((stage, time) -> Math.rint(time * 1000) / 1000);
    return new Summary.Run(
        options,
        result.fingerprint(),
        stages.notices(),
        result.files(),
        new Summary.Platform(
            engine.vectorBits() > 0 ? "vector" : "plain",
            engine.vectorBits(),
            engine.reason(),
            passes.spark().version(),
            engine.java()),
        seconds);
  }
}
