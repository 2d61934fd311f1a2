package io.unmix.internal.recipe;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.BlockSample;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.MesmaOptions;
import io.unmix.internal.stage.abundance.MesmaSolver;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.abundance.Totals;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Reflectance;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.Arrays;
import java.util.List;

/** Gives each pixel the best of all models that MESMA can form from a library's classes. */
public final class MesmaTask extends Task {
  public static final List<Option<?>> OPTIONS =
      OptionSet.all(
          LibraryOptions.LIBRARY,
          LibraryOptions.CLASSES,
          LibraryOptions.SCALE,
          LibraryOptions.READING,
          MesmaOptions.GROUP,
          MesmaOptions.SHADING,
          ExtractionOptions.NO_SCREEN,
          TransformOptions.GROUP);

  /** Beyond this many models times pixels, a core needs more than some ten minutes. */
  private static final double LONG_WORK = 5e11;

  private final MesmaOptions mesma;

  /** Refuses settings that contradict each other. */
  public MesmaTask(Settings given) {
    this(given, new KnownMaterials(LibraryOptions.LIBRARY, Classes::sorted, given));
    given.refuseIf(
        !given.has(LibraryOptions.LIBRARY) || !given.has(LibraryOptions.CLASSES),
        "mesma needs %s, and %s to name its column of classes",
        LibraryOptions.LIBRARY,
        LibraryOptions.CLASSES);
  }

  MesmaTask(Settings settings, MaterialSource source) {
    super(OPTIONS, settings, source);
    mesma = new MesmaOptions(settings);
  }

  @Override
  public List<Layer> layers() {
    return List.of(Layer.ABUNDANCES, Layer.RESIDUAL, Layer.MODELS);
  }

  @Override
  public Fit fit(TaskInput input) {
    Stages stages = input.stages();
    Materials materials = materials(input);
    Survey survey = DefectMending.leftOut(input, materials, settings);
    materials = underTransform(materials, survey, stages);
    Reflectance.require("MESMA", survey);
    materials = Scaling.settle(materials, survey, true, settings, stages);

    Pixels pixels = survey.pixels();
    Endmembers library = materials.endmembers();
    Reflectance.require("MESMA", library.spectra(), settings, LibraryOptions.SCALE);
    Transform transform = Transform.of(settings, pixels.bandSet());
    double[][] spectra = transform.apply(library.spectra());
    MesmaSolver solver =
        MesmaSolver.of(spectra, shade(library.names(), spectra), library.classes(), mesma);
    if (solver.models() * (double) pixels.count() > LONG_WORK) {
      stages.note(
          "many-models",
          settings.message(
              "Each pixel meets %,.0f models, which will take long. Fewer spectra or lower %s are quicker.",
              solver.models(), MesmaOptions.LEVELS));
    }
    Blocks.Step<PixelBlock, BlockSample> sampler = input.sampler(pixels);
    Blocks.Step<PixelBlock, SolvedBlock> solve =
        block ->
            solver.solve(
                Vectorization.chosen().lanes(),
                transform.apply(block),
                seen -> sampler.apply(block));
    return new Fit(
        materials.model(survey, Model.Kind.MESMA, settings),
        pixels,
        materials.reports(),
        new Fit.Mapping(
            mapped(library, solver.rank()),
            "Trying every model and writing fractions",
            settings,
            pixels.blocks().map(solve),
            tally -> true,
            tally -> diagnose(tally.totals(), pixels, stages),
            tally ->
                StageReports.NONE.with(
                    StageReports.MESMA,
                    new StageReports.Models((long) solver.models(), tally.totals().unmodelled()))));
  }

  /** The classes, and then shade unless the maps have no band for it. */
  private Endmembers mapped(Endmembers library, int bands) {
    Endmembers classes = library.mapped();
    double[][] spectra = Arrays.copyOf(classes.spectra(), classes.rank() + 1);
    spectra[classes.rank()] = shade(library.names(), library.spectra());
    return Endmembers.of(
        Streams.joined(classes.names(), List.of("shade")).subList(0, bands),
        Arrays.copyOf(spectra, bands));
  }

  private double[] shade(List<String> names, double[][] spectra) {
    String name = settings.find(MesmaOptions.SHADE).orElse(null);
    settings.refuseIf(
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
        settings.message(
            "The library lacks their materials, or the bounds are too tight: see %s, %s and %s",
            MesmaOptions.LEVELS, MesmaOptions.MAX_RMSE, MesmaOptions.MAX_SHADE);
    if (totals.validPixels() == 0) {
      throw pixels.refuse("no model fits any of its pixels. " + remedy);
    }
    if (unmodelled > 0) {
      stages.note(
          "unmodelled",
          unmodelled
              + " of "
              + valid
              + " valid pixels have no model, and hold the no-data value. "
              + remedy
              + ".");
    }
    return Diagnostics.of("mesma", true, 0, null, stages.notices());
  }
}
