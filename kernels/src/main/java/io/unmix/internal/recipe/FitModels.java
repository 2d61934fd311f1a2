package io.unmix.internal.recipe;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.stage.abundance.BlockSample;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.MesmaOptions;
import io.unmix.internal.stage.abundance.MesmaSolver;
import io.unmix.internal.stage.abundance.Totals;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Reflectance;
import io.unmix.internal.stage.transform.Transform;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives each pixel the best of all models that MESMA can form from a library's classes. */
record FitModels(MesmaOptions mesma) implements FitKind {
  /** Beyond this many models times pixels, a core needs more than some ten minutes. */
  private static final double LONG_WORK = 5e11;

  @Override
  public Fit fit(Survey survey, Materials given, Host host) {
    Pixels pixels = survey.pixels();
    Reflectance.require("MESMA", survey);
    Materials materials = Scaling.settle(given, survey, true, mesma.settings(), host.stages());
    Endmembers library = materials.endmembers();
    Reflectance.require("MESMA", library.spectra(), mesma.settings(), LibraryOptions.SCALE);
    Transform transform = Transform.of(mesma.settings(), pixels.bandSet());
    double[][] spectra = transform.apply(library.spectra());
    double[] shade = shade(library.names(), library.spectra());
    MesmaSolver solver =
        MesmaSolver.of(spectra, shade(library.names(), spectra), library.classes(), mesma);
    if (solver.models() * (double) pixels.count() > LONG_WORK) {
      host.stages()
          .notice(
              Notice.note(
                  "many-models",
                  mesma
                      .settings()
                      .message(
                          "Each pixel meets %,.0f models, which will take long. Fewer spectra or lower %s are quicker.",
                          solver.models(), MesmaOptions.LEVELS)));
    }
    Endmembers classes = library.mapped();
    Endmembers mapped =
        Endmembers.of(
            Stream.concat(classes.names().stream(), Stream.of("shade"))
                .limit(solver.rank())
                .toList(),
            Stream.concat(Arrays.stream(classes.spectra()), Stream.of(new double[][] {shade}))
                .limit(solver.rank())
                .toArray(double[][]::new));
    Blocks.Step<PixelBlock, BlockSample> sampler = host.sampler(pixels);
    return new Fit(
        materials.model(survey, Model.Kind.MESMA, mesma.settings()),
        pixels,
        materials.reports(),
        new Fit.Mapping(
            mapped,
            "Trying every model and writing fractions",
            mesma.settings(),
            pixels
                .blocks()
                .map(
                    block ->
                        solver.solve(
                            Vectorization.chosen().lanes(),
                            transform.apply(block),
                            seen -> sampler.apply(block))),
            tally -> diagnose(tally.totals(), pixels, host.stages()),
            tally ->
                StageReports.NONE.with(
                    StageReports.MESMA,
                    new StageReports.Models((long) solver.models(), tally.totals().unmodelled()))));
  }

  private double[] shade(List<String> names, double[][] spectra) {
    String name = mesma.settings().find(MesmaOptions.SHADE).orElse(null);
    mesma
        .settings()
        .refuseIf(
            name != null && !names.contains(name),
            "the library has no spectrum '%s' for %s",
            name,
            MesmaOptions.SHADE);
    return name == null ? new double[spectra[0].length] : spectra[names.indexOf(name)];
  }

  private Diagnostics diagnose(Totals totals, Pixels pixels, Stages stages) {
    long unmodelled = totals.unmodelled();
    long valid = totals.validPixels() + unmodelled;
    String remedy =
        mesma
            .settings()
            .message(
                "The library lacks their materials, or the bounds are too tight: see %s, %s and %s",
                MesmaOptions.LEVELS, MesmaOptions.MAX_RMSE, MesmaOptions.MAX_SHADE);
    if (totals.validPixels() == 0) {
      throw pixels.refuse("no model fits any of its pixels. " + remedy);
    }
    if (unmodelled > 0) {
      stages.notice(
          Notice.note(
              "unmodelled",
              unmodelled
                  + " of "
                  + valid
                  + " valid pixels have no model, and hold the no-data value. "
                  + remedy
                  + "."));
    }
    return Diagnostics.of("mesma", true, 0, null, stages.notices());
  }

  @Override
  public List<Layer> layers() {
    return List.of(Layer.ABUNDANCES, Layer.RESIDUAL, Layer.MODELS);
  }

  @Override
  public Map<String, @Nullable Object> options() {
    Map<String, @Nullable Object> options = mesma.settings().describe(MesmaOptions.GROUP.options());
    if (mesma.settings().has(ExtractionOptions.NO_SCREEN)) {
      options.putAll(mesma.settings().describe(List.of(ExtractionOptions.NO_SCREEN)));
    }
    return options;
  }
}
