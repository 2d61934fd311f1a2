package io.unmix.arrays;

import io.unmix.diagnostics.Diagnostics;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.model.Model;
import io.unmix.internal.recipe.Fit;
import io.unmix.internal.recipe.RowOptions;
import io.unmix.internal.recipe.Task;
import io.unmix.internal.stage.abundance.Layer;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.stage.abundance.Totals;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.screening.Fill;
import io.unmix.internal.stage.screening.RowPixels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Endmembers and abundances. The arrays are the caller's to keep or change. */
public final class Unmixing {
  private final Model model;
  private final double[][] endmembers;
  private final List<String> names;
  private final double[][] abundances;
  private final double[][] uncertainty;
  private final double[] unlikeness;
  private final Totals totals;
  private final Diagnostics diagnostics;
  private final StageReports.Course course;

  Unmixing(Task task, RowOptions given, RowPixels pixels) {
    Fit fit = given.fit(task, pixels, new Stages(Progress.SILENT));
    List<SolvedBlock> blocks = collect(fit);
    Tally tally = blocks.stream().map(Tally::of).reduce(Tally.ZERO, Tally::plus);
    model =
        fit.model()
            .readAs(
                pixels.fill().guessed()
                    ? Map.of()
                    : Map.of(Fill.NODATA.name(), Double.toString(pixels.noData())));
    endmembers = model.spectraOn(pixels.bandSet().used());
    names = fit.mapped().names();
    abundances = byPixel(blocks, block -> block.abundances().values());
    uncertainty =
        task.layers().contains(Layer.UNCERTAINTY)
            ? byPixel(blocks, SolvedBlock::layer)
            : new double[0][];
    unlikeness =
        Arrays.stream(byPixel(blocks, SolvedBlock::unlikeness))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    totals = tally.totals();
    diagnostics = fit.diagnose(tally);
    boolean stoppedShort =
        totals.unproven() > 0
            && model.price().filter(price -> price.solver().iterates()).isPresent();
    course =
        fit.reports()
            .find(StageReports.COURSE)
            .orElse(new StageReports.Course(new double[0], !stoppedShort));
  }

  /** Runs the final pass. */
  static List<SolvedBlock> collect(Fit fit) {
    Blocks<SolvedBlock> blocks = fit.mapping().orElseThrow().blocks();
    return blocks.aggregate(
        partition -> Streams.of(partition).collect(Collectors.toList()), Streams::append);
  }

  /** A row of each block's values for each pixel; NaN for an invalid one. */
  static double[][] byPixel(List<SolvedBlock> blocks, Function<SolvedBlock, double[]> values) {
    List<double[]> rows = new ArrayList<>();
    for (SolvedBlock block : blocks) {
      int width = values.apply(block).length / block.valid().length;
      for (int p = 0; p < block.valid().length; p++) {
        rows.add(
            block.valid()[p]
                ? Arrays.copyOfRange(values.apply(block), p * width, (p + 1) * width)
                : Spectra.filled(width, Double.NaN));
      }
    }
    return rows.toArray(double[][]::new);
  }

  /** What maps other pixels in the same way. */
  public UnmixingModel model() {
    return new UnmixingModel(model);
  }

  /** The name of each column of the abundances: an endmember's, or a class's. */
  public List<String> names() {
    return names;
  }

  /** One spectrum per row; zero in any band that the fit has left out. */
  public double[][] endmembers() {
    return endmembers;
  }

  /** By pixel, then endmember or class; NaN for an invalid pixel. */
  public double[][] abundances() {
    return abundances;
  }

  /** The standard deviation of each abundance, if it was asked for; otherwise empty. */
  public double[][] uncertainty() {
    return uncertainty;
  }

  /**
   * For a learned map, how unlike the training pixels each pixel is; otherwise empty. One in twenty
   * held-out training pixels was above 1.
   */
  public double[] unlikeness() {
    return unlikeness;
  }

  /** The norm of the residual as a percentage of that of the valid pixels. */
  public double relativeErrorPercent() {
    return totals.percent(totals.error());
  }

  /** The number of positive abundances. */
  public long nonzeros() {
    return totals.nonzeros();
  }

  /** Whether every pixel's solution is proven optimal for its number of materials. */
  public boolean exact() {
    return diagnostics.exact();
  }

  /** The solver that ran, what is proven, what was left out, and the verdict. */
  public Diagnostics diagnostics() {
    return diagnostics;
  }

  /** False if an iterative method ended on its limit rather than on its tolerance. */
  public boolean converged() {
    return course.converged();
  }

  /** A factorization's cost at the start and after each iteration; otherwise empty. */
  public double[] costs() {
    return course.costs();
  }
}
