package io.unmix.internal.recipe;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.factorization.Factorization;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.stage.transform.TransformOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits spectra and abundances together, starting from the materials. */
record Factorize(NmfOptions nmf) implements FitKind {
  @Override
  public Fit fit(Survey survey, Materials given, Host host) {
    Materials materials =
        given.fixed() == 0
            ? given
            : Scaling.settle(given, survey, false, nmf.settings(), host.stages());
    Pixels pixels = survey.pixels();
    Endmembers start = materials.endmembers();
    int rank = materials.wanted();
    int fixed = materials.fixed();
    Transform transform = Transform.of(nmf.settings(), pixels.bandSet());
    Factorization factors =
        Factorization.run(
            pixels,
            new Factorization.Start(transformed(start.spectra(), transform), rank, fixed),
            nmf,
            host.store(),
            host.stages(),
            host.sampler(pixels));
    double[] excess = excess(factors.spectra(), transform);
    double[][] spectra =
        transform.restore(
            IntStream.range(0, rank)
                .mapToObj(j -> Spectra.scaled(factors.spectra()[j], 1 / excess[j]))
                .toArray(double[][]::new));
    System.arraycopy(start.spectra(), 0, spectra, 0, fixed);
    // Cutting a start into peaks leaves nothing that its names would describe.
    boolean named =
        nmf.settings().get(NmfOptions.METHOD) == NmfOptions.MethodName.SGM && rank == start.rank();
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
                .overlaidBy(nmf.settings(), TransformOptions.GROUP.options()));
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
            nmf.settings(),
            factors.blocks().map(block -> times(block, excess)),
            tally -> nmf.diagnose(host.stages()),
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

  @Override
  public List<Layer> layers() {
    return List.of(Layer.ABUNDANCES, Layer.RESIDUAL);
  }

  @Override
  public Map<String, @Nullable Object> options() {
    return nmf.settings().describe(OptionGroup.all(NmfOptions.GROUP, CommonOptions.GROUP));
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
