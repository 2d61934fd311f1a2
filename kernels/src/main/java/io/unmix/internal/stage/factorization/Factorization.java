package io.unmix.internal.stage.factorization;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.ArrayPixels;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.LocalBlocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.method.h2nmf.Centroids;
import io.unmix.internal.method.h2nmf.Preselection;
import io.unmix.internal.method.h2nmf.Router;
import io.unmix.internal.method.nmf.AbundanceStore;
import io.unmix.internal.method.nmf.Alternation;
import io.unmix.internal.method.nmf.Factor;
import io.unmix.internal.method.nmf.Method;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.stage.abundance.BlockSample;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.stage.transform.TransformedPixels;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Both factors of an image, with the abundances ready for the pass that uses them.
 *
 * <p>A small image is brought to the driver, where an iteration costs no job. A large one first
 * gets a fit on its weighted centroids there, and then iterates where its pixels are.
 *
 * @param spectra one per row
 * @param costs at the start and after each iteration over all pixels
 * @param converged whether the tolerance ended those, rather than their limit
 * @param distributed whether they ran where the pixels are
 * @param secondsPerIteration their mean time
 */
public record Factorization(
    double[][] spectra,
    Blocks<SolvedBlock> blocks,
    double[] costs,
    boolean converged,
    boolean distributed,
    double secondsPerIteration) {
  private static final long MOST_LOCAL_VALUES = 1 << 23;
  private static final int LOCAL_ITERATIONS = 5000;
  private static final int DISTRIBUTED_ITERATIONS = 100;
  private static final int CENTROIDS = 500;

  /** An abundance below this share of its pixel's is only what keeps a variable alive. */
  private static final double NEGLIGIBLE = 1e-9;

  /**
   * Where the iterations start.
   *
   * @param spectra one per row, transformed as the pixels will be. Missing and zero ones are drawn
   *     at random
   * @param fixed how many of the first never change
   */
  public record Start(double[][] spectra, int rank, int fixed) {
    /** The fixed spectra are only kept positive, since a multiplicative step divides by them. */
    double[][] feasible(Method method, long seed) {
      double[][] free =
          fixed < spectra.length
              ? Arrays.copyOfRange(spectra, fixed, spectra.length)
              : new double[1][spectra[0].length];
      return Stream.concat(
              Arrays.stream(spectra)
                  .limit(fixed)
                  .map(
                      row ->
                          Arrays.stream(row)
                              .map(value -> Math.max(value, NEGLIGIBLE * Spectra.norm(row)))
                              .toArray()),
              Arrays.stream(method.feasible(free, rank - fixed, new SplittableRandom(seed))))
          .toArray(double[][]::new);
    }
  }

  /**
   * Runs the iterations.
   *
   * @param store for the abundances, which the machines that hold the pixels can reach
   * @param sampler takes from a block what its {@link SolvedBlock} keeps of the bands
   */
  public static Factorization run(
      Pixels measured,
      Start first,
      NmfOptions options,
      AbundanceStore store,
      Stages stages,
      Blocks.Step<PixelBlock, BlockSample> sampler) {
    Method method = options.create();
    TransformedPixels pixels = TransformedPixels.of(measured, options.settings(), new int[0]);
    boolean large = pixels.count() * (pixels.bands() + first.rank) > MOST_LOCAL_VALUES;
    double[][] feasible = first.feasible(method, options.seed());
    double[][] start =
        large
            ? stages.run(
                "start",
                "Fitting the weighted centroids",
                () ->
                    onCentroids(
                        pixels, method, Factor.first(feasible, first.fixed), options, stages))
            : feasible;
    return stages.run(
        "factorization",
        "Factorizing",
        () -> {
          AbundanceStore used = large ? store : AbundanceStore.inMemory();
          Alternation alternation =
              new Alternation(
                  method,
                  large
                      ? pixels.blocks()
                      : LocalBlocks.gather(pixels.blocks().map(PixelBlock::copy)),
                  used,
                  Factor.first(start, first.fixed));
          long began = System.nanoTime();
          int limit =
              options
                  .settings()
                  .find(NmfOptions.ITERATIONS)
                  .orElse(large ? DISTRIBUTED_ITERATIONS : LOCAL_ITERATIONS);
          boolean converged =
              alternation.run(
                  limit,
                  options.settings().get(NmfOptions.TOLERANCE),
                  done -> stages.advance(done, limit, "iterations"));
          double[] costs = alternation.costs();
          double seconds = (System.nanoTime() - began) / 1e9 / (costs.length - 1);
          Map<Long, String> keys = new HashMap<>(alternation.keys());
          keys.replaceAll((partition, key) -> large ? key : store.put(used.get(key)));
          Factor factor = alternation.factor();
          noticeUnused(factor, alternation.totals(), stages);
          Transform transform = pixels.transform();
          return new Factorization(
              factor.spectra(),
              measured
                  .blocks()
                  .mapPartitions(blocks -> solved(blocks, transform, factor, store, keys, sampler)),
              costs,
              converged,
              large,
              seconds);
        });
  }

  private static double[][] onCentroids(
      Pixels pixels, Method method, Factor start, NmfOptions options, Stages stages) {
    double[][] sample = Sample.draw(pixels, options.seed()).rows();
    if (sample.length == 0) {
      return start.spectra();
    }
    Centroids centroids = Preselection.means(pixels, Router.grow(sample, start.rank(), CENTROIDS));
    double[][] weighted =
        IntStream.range(0, centroids.size())
            .mapToObj(
                i -> Spectra.scaled(centroids.spectra()[i], method.weight(centroids.counts()[i])))
            .toArray(double[][]::new);
    Alternation alternation =
        new Alternation(
            method, ArrayPixels.of(weighted).blocks(), AbundanceStore.inMemory(), start);
    alternation.run(
        LOCAL_ITERATIONS,
        Math.max(options.settings().get(NmfOptions.TOLERANCE), NmfOptions.DEFAULT_TOLERANCE),
        done -> stages.advance(done, LOCAL_ITERATIONS, "iterations"));
    return alternation.factor().spectra();
  }

  private static void noticeUnused(Factor factor, double[] totals, Stages stages) {
    double[] shares =
        IntStream.range(0, factor.rank())
            .mapToDouble(j -> totals[j] * Spectra.total(factor.spectra()[j]))
            .toArray();
    long unused =
        Arrays.stream(shares)
            .skip(factor.fixed())
            .filter(share -> share <= NEGLIGIBLE * Spectra.total(shares))
            .count();
    if (unused > 0) {
      stages.notice(
          Notice.note(
              "unused-component",
              unused
                  + " component(s) are in no pixel, and their maps are empty. A lower rank fits as well."));
    }
  }

  private static Iterator<SolvedBlock> solved(
      Iterator<PixelBlock> blocks,
      Transform transform,
      Factor factor,
      AbundanceStore store,
      Map<Long, String> keys,
      Blocks.Step<PixelBlock, BlockSample> sampler) {
    Deque<double[][]> stored = new ArrayDeque<>();
    return Streams.map(
        blocks,
        measured -> {
          PixelBlock block = transform.apply(measured);
          if (stored.isEmpty()) {
            stored.addAll(store.get(Objects.requireNonNull(keys.get(block.firstPixel()))));
          }
          double[][] abundances = stored.remove();
          double[] errors = block.energies();
          double energy = Spectra.total(errors);
          factor.subtractFit(errors, block.project(factor.spectra()), abundances);
          double[] values =
              Arrays.stream(Spectra.transpose(abundances))
                  .flatMapToDouble(
                      pixel -> {
                        double floor = NEGLIGIBLE * Spectra.total(pixel);
                        return Arrays.stream(pixel).map(value -> value > floor ? value : 0);
                      })
                  .toArray();
          return new SolvedBlock(
              block.firstPixel(),
              block.valid(),
              new Abundances(factor.rank(), values, errors),
              energy,
              0,
              sampler.apply(measured));
        });
  }
}
