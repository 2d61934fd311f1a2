package io.unmix.internal.recipe;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.factorization.Factorization;
import io.unmix.internal.stage.factorization.MinVolumeStages;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fits spectra and abundances together. Min-volume encloses the pixels and then unmixes them; the
 * other methods move both factors from a start.
 */
public final class NmfTask extends Task {
  private static final List<Option<?>> OF_ABUNDANCES =
      OptionSet.all(AbundanceOptions.GROUP, AbundanceOptions.SPATIAL_GROUP);

  private static final List<Option<?>> OF_ALL_METHODS =
      OptionSet.all(
          NmfOptions.GROUP,
          LibraryOptions.ENDMEMBERS,
          LibraryOptions.FIXED,
          LibraryOptions.SCALE,
          LibraryOptions.READING,
          ExtractionOptions.GROUP,
          ExtractionOptions.BATCH,
          TransformOptions.GROUP,
          CommonOptions.GROUP);

  public static final List<Option<?>> OPTIONS = Streams.joined(OF_ALL_METHODS, OF_ABUNDANCES);

  private final NmfOptions nmf;

  /** Refuses settings that contradict each other. */
  public NmfTask(Settings given) {
    this(new NmfOptions(given));
    for (Option<?> option : OF_ABUNDANCES) {
      given.refuseIf(
          given.has(option) && !nmf.encloses(),
          "%s is for %s min-volume; the other methods fit their own abundances",
          option,
          NmfOptions.METHOD);
    }
    given.refuseIf(
        given.get(NmfOptions.FLUX) && given.has(LibraryOptions.FIXED),
        "%s rescales every spectrum, and %s keeps some as they are",
        NmfOptions.FLUX,
        LibraryOptions.FIXED);
    given.refuseIf(
        given.has(NmfOptions.ROUGHNESS) && !given.changes(NmfOptions.SMOOTHNESS),
        "%s needs a %s above 0",
        NmfOptions.ROUGHNESS,
        NmfOptions.SMOOTHNESS);
  }

  private NmfTask(NmfOptions nmf) {
    super(
        nmf.encloses() ? OPTIONS : OF_ALL_METHODS,
        nmf.encloses() ? new AbundanceOptions(nmf.settings()).settings() : nmf.settings(),
        start(nmf));
    this.nmf = nmf;
  }

  private static MaterialSource start(NmfOptions nmf) {
    Settings given = nmf.settings();
    boolean drawn = given.get(NmfOptions.INIT) == NmfOptions.Start.RANDOM;
    if (!nmf.encloses() && !drawn) {
      return MaterialSource.of(
          given, under -> new FoundMaterials(new ExtractionOptions(under), true));
    }
    Function<Settings, MaterialSource> own =
        nmf.encloses() ? MinVolumeMaterials::new : DrawnMaterials::new;
    return given.has(LibraryOptions.FIXED) ? new FixedMaterials(given, own) : own.apply(given);
  }

  @Override
  public List<Layer> layers() {
    return RunTask.layers(settings);
  }

  @Override
  public Fit fit(TaskInput input) {
    Stages stages = input.stages();
    Materials materials = materials(input);
    Survey survey = DefectMending.leftOut(input, materials, settings, nmf.encloses());
    if (nmf.encloses()) {
      materials = underTransform(materials, survey, stages);
      boolean evenlyLit =
          materials.reports().find(StageReports.MIN_VOLUME).orElseThrow().evenlyLit();
      RunTask run =
          new RunTask(MinVolumeStages.abundances(nmf.settings(), evenlyLit, stages), source);
      return run.solve(run.scaled(materials, survey, stages), survey, input);
    }
    TransformedSpectra.noticeUnits(materials, settings, stages);
    if (materials.fixed() > 0) {
      materials = Scaling.settle(materials, survey, false, settings, stages);
    }
    return factorize(materials, survey, input);
  }

  private Fit factorize(Materials materials, Survey survey, TaskInput input) {
    Pixels pixels = survey.pixels();
    Endmembers start = materials.endmembers();
    // Those that the search has not found are drawn.
    int rank = settings.find(ExtractionOptions.RANK).orElse(start.rank());
    int fixed = materials.fixed();
    Transform transform = Transform.of(settings, pixels.bandSet());
    Factorization factors =
        Factorization.run(
            pixels,
            new Factorization.Start(transformed(start.spectra(), transform), rank, fixed),
            nmf,
            input.store(),
            input.stages(),
            input.sampler(pixels));
    double[] excess = excess(factors.spectra(), transform);
    double[][] spectra =
        transform.restore(
            IntStream.range(0, rank)
                .mapToObj(j -> Spectra.scaled(factors.spectra()[j], 1 / excess[j]))
                .toArray(double[][]::new));
    System.arraycopy(start.spectra(), 0, spectra, 0, fixed);
    // Cutting a start into peaks leaves nothing that its names would describe.
    boolean named =
        settings.get(NmfOptions.METHOD) == NmfOptions.MethodName.SGM && rank == start.rank();
    Endmembers endmembers =
        named
            ? start.with(spectra)
            : Endmembers.of(
                Streams.joined(
                    start.names().subList(0, fixed), Endmembers.defaultNames(rank - fixed)),
                spectra);
    // Its penalties tie the pixels of one image together, so other pixels get plain NNLS.
    Model model =
        new Model(
            endmembers,
            pixels.bandSet(),
            Model.Kind.LINEAR,
            Settings.NONE
                .with(AbundanceOptions.DENSE, true)
                .overlaidBy(settings, TransformOptions.GROUP.options()));
    return new Fit(
        model,
        pixels,
        materials
            .reports()
            .with(
                StageReports.COURSE, new StageReports.Course(factors.costs(), factors.converged()))
            .with(StageReports.FACTORIZATION, inShort(factors)),
        new Fit.Mapping(
            endmembers,
            "Writing abundances",
            settings,
            factors.blocks().map(block -> times(block, excess)),
            NmfTask::addsUpToOne,
            tally -> nmf.diagnose(input.stages()),
            tally -> StageReports.NONE));
  }

  private static SolvedBlock times(SolvedBlock block, double[] factors) {
    block.abundances().multiply(factors);
    return block;
  }

  private static StageReports.Iterations inShort(Factorization factors) {
    double[] costs = factors.costs();
    int last = costs.length - 1;
    int[] shown =
        IntStream.concat(
                IntStream.iterate(0, i -> i < last, i -> i + 1 + i / 50), IntStream.of(last))
            .toArray();
    return new StageReports.Iterations(
        last,
        factors.converged() ? "tolerance" : "iteration limit",
        costs[last],
        factors.distributed(),
        (float) factors.secondsPerIteration(),
        new StageReports.Costs(shown, Arrays.stream(shown).mapToDouble(i -> costs[i]).toArray()));
  }

  /** Whether a constraint has made the abundances fractions. */
  private static boolean addsUpToOne(Tally tally) {
    return !tally.sample().isEmpty()
        && tally.sample().stream()
            .allMatch(pixel -> Math.abs(Spectra.total(pixel.abundances()) - 1) < 1e-4);
  }

  /** A start of zeros asks for a random one, under any transform. */
  private static double[][] transformed(double[][] start, Transform transform) {
    return Arrays.stream(start)
        .map(
            spectrum ->
                Spectra.norm(spectrum) == 0
                    ? spectrum
                    : transform.apply(new double[][] {spectrum})[0])
        .toArray(double[][]::new);
  }

  /**
   * The factors' scales are free, and a spectrum beyond the transform's range could not be
   * restored.
   */
  private static double[] excess(double[][] spectra, Transform transform) {
    return Arrays.stream(spectra)
        .mapToDouble(
            spectrum -> Math.max(1, spectrum[Spectra.argmax(spectrum)] / transform.ceiling()))
        .toArray();
  }
}
