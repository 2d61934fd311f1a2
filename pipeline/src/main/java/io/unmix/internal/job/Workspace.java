package io.unmix.internal.job;

import io.unmix.diagnostics.Notice;
import io.unmix.diagnostics.Verdict;
import io.unmix.internal.format.csv.EndmemberCsv;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.method.nmf.AbundanceStore;
import io.unmix.internal.model.Model;
import io.unmix.internal.model.ModelJson;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.recipe.Host;
import io.unmix.internal.report.Colours;
import io.unmix.internal.report.PreviewPlan;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.AveragedScene;
import io.unmix.internal.spark.Passes;
import io.unmix.internal.stage.abundance.BlockSample;
import io.unmix.internal.stage.abundance.CorrelatedBlock;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.Projector;
import io.unmix.internal.stage.abundance.Totals;
import io.unmix.internal.stage.known.KnownFractions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.TransformOptions;
import io.unmix.internal.text.Words;
import io.unmix.internal.zones.Areas;
import io.unmix.internal.zones.Zones;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Where a job's recipe computes, remembers and writes. */
record Workspace(Passes passes, JobInput input, JobOptions options, ResultDirectory result)
    implements Host {
  /** What the final pass found. Without maps, it has only counted. */
  record Outcome(long validPixels, Optional<Maps.Written> maps) {}

  @Override
  public Stages stages() {
    return passes.stages();
  }

  @Override
  public FoundEndmembers remembering(Supplier<FoundEndmembers> search) {
    Optional<FoundEndmembers> earlier = input.shared().or(result::resumed);
    if (earlier.isPresent()) {
      earlier.get().notices().forEach(stages()::notice);
      stages()
          .notice(
              Notice.note(
                  "endmembers-reused",
                  input.shared().isPresent()
                      ? "The endmembers were found across all images of the batch."
                      : "Reusing the endmembers of the interrupted run."));
      return earlier.get();
    }
    FoundEndmembers found = search.get();
    try {
      result.save(found);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return found;
  }

  @Override
  public Optional<KnownFractions> calibration() {
    return options.calibration.map(table -> table.on(input.scene().info()));
  }

  @Override
  public AbundanceStore store() {
    return new FileAbundanceStore(result.staged("factors"));
  }

  @Override
  public Blocks.Step<PixelBlock, BlockSample> sampler(Pixels pixels) {
    return BlockSample.of(pixels, PreviewPlan.of(scene(pixels))::colours);
  }

  @Override
  public Blocks<CorrelatedBlock> steadied(
      Survey survey, double[][] endmembers, Projector projector) {
    AveragedScene steadied =
        stages()
            .run(
                "noise",
                "Measuring the noise",
                () ->
                    AveragedScene.of(
                        survey.pixels(),
                        survey.probe(),
                        endmembers,
                        projector.transform(),
                        sampler(survey.pixels())));
    stages()
        .notice(
            Notice.note(
                "spatial",
                "Neighbours that differ by no more than the noise of "
                    + Words.rounded(steadied.average().noise(), 2)
                    + " steady each pixel. Optimality refers to the steadied pixels; the error and the residual describe the original ones."));
    return steadied.blocks();
  }

  /** The scene on the bands of some of its pixels. */
  Scene scene(Pixels pixels) {
    return input.scene().withBands(pixels.bandSet().used());
  }

  /** Runs the final pass, and stages the maps and the model. */
  Outcome write(Fit fit) throws IOException {
    Outcome outcome =
        fit.pixels()
            .readThrough(
                () -> fit.mapping().map(mapping -> map(fit, mapping)).orElseGet(() -> count(fit)));
    Model model = fit.model().readAs(input.reading()).coloured(input.colours());

    if (options.savesTraining()) {
      result
          .staged(Training.FILE)
          .write(
              EndmemberCsv.library(
                  model.endmembers(), options.settings.get(LibraryOptions.CLASSES), model.bands()));
    }
    result
        .staged(StoredResult.ENDMEMBERS)
        .write(
            EndmemberCsv.endmembers(
                model.endmembers(), model.bands().usedWavelengths(), model.bands().used()));
    result.staged(Model.FILE).write(ModelJson.write(model));
    return outcome;
  }

  private Outcome count(Fit fit) {
    Blocks<Long> counts = fit.pixels().blocks().map(block -> (long) Totals.count(block.valid()));
    return new Outcome(
        stages().run("survey", "Counting valid pixels", () -> counts.reduce(0L, Long::sum)),
        Optional.empty());
  }

  private Outcome map(Fit fit, Fit.Mapping mapping) {
    Map<Layer, List<String>> bandNames = new EnumMap<>(Layer.class);
    for (Layer layer : options.recipe.layers()) {
      bandNames.put(
          layer,
          switch (layer) {
            case ABUNDANCES, SCORES, UNCERTAINTY -> mapping.mapped().names();
            case RESIDUAL ->
                List.of(
                    "rms error"
                        + (fit.model().options().changes(TransformOptions.TRANSFORM)
                            ? " in " + fit.model().options().get(TransformOptions.TRANSFORM).units()
                            : ""));
            case MODELS -> fit.model().endmembers().classes().names();
          });
    }
    Scene scene = scene(fit.pixels());
    Maps maps =
        new Maps(
            scene,
            bandNames,
            Colours.of(mapping.mapped().names(), input.colours()),
            options.maps().orElseThrow(),
            result);
    Zones zones = input.zones().orElseThrow().get();
    Maps.Written written =
        stages()
            .run(
                "abundances",
                mapping.description(),
                () -> maps.write(passes, mapping.blocks(), PreviewPlan.of(scene), zones));
    Totals totals = written.tally().totals();
    return new Outcome(totals.validPixels() + totals.unmodelled(), Optional.of(written));
  }

  /** Stages the table of areas, as far as the verdict lets its figures stand. */
  Areas tabulate(Fit fit, Maps.Written written, Optional<Verdict> verdict) throws IOException {
    Zones zones = input.zones().orElseThrow().get();
    boolean fractions = fit.givesFractions(written.tally());
    boolean phantom =
        verdict.stream()
            .flatMap(given -> given.findings().stream())
            .anyMatch(finding -> finding.code().equals("phantom-material"));
    if (MapGrid.of(Maps.grid(input.scene().info()).georeference()).isPresent()
        && (!fractions || phantom || zones.ground() == null)) {
      stages()
          .notice(
              Notice.note(
                  "no-areas",
                  Areas.FILE
                      + " gives no areas, since "
                      + (!fractions
                          ? "these abundances are not fractions of a pixel. --cover, --fractions or --sum-to-one makes them so."
                          : phantom
                              ? "a material that is not there has taken a share of the others'."
                              : "the size of a pixel on the ground is not known. gdal_edit -a_srs assigns a coordinate system, and gdalwarp -t_srs changes one that Unmix does not know.")));
    }
    Areas areas =
        Areas.of(zones, written.areas(), fit.mapped().names(), fractions && !phantom)
            .judged(verdict, result.rejects(verdict));
    result.staged(Areas.FILE).write(areas.csv());
    return areas;
  }
}
