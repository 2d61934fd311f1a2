package io.unmix.internal.stage.targets;

import io.unmix.internal.math.linalg.Ranks;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.math.pixels.Ledger;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.method.detection.Ace;
import io.unmix.internal.method.detection.Moments;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.BlockSample;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.abundance.Totals;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.stage.transform.TransformedPixels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The passes that look for targets. The background is the whole image at first. A target's own
 * pixels would whiten it away, so each target then gets a background without the tenth of the
 * pixels that score highest for it.
 */
public final class TargetSearch {
  /** Of targets times squared bands, which the executors hold and send. */
  private static final long MOST_MOMENTS = 1 << 25;

  private static final double KEPT = 0.9;

  /**
   * Peaks are sought among so many of the best pixels, of which the first few bring their spectra.
   */
  private static final int RANKED = 2048;

  private static final int WITH_SPECTRA = 48;
  private static final int MOST_PEAKS = 100;

  /**
   * A real background reaches scores up to this, and fractions this many times what normal noise
   * would.
   */
  private static final double LEAST_SCORE = 0.45;

  private static final double HEAVY_TAILS = 1.2;

  private final Pixels pixels;
  private final Transform transform;
  private final List<Ace> detectors;
  private final long count;
  private final Ledger<Best> ledger;

  /** The best pixels of a partition, once with their fractions and once with their spectra. */
  private record Best(Leaders ranked, Leaders shown) implements Serializable {
    Best(int targets) {
      this(new Leaders(targets, RANKED), new Leaders(targets, WITH_SPECTRA));
    }

    Best merge(Best later) {
      return new Best(ranked.merge(later.ranked), shown.merge(later.shown));
    }
  }

  /** Estimates the backgrounds, for targets as they were measured. */
  public TargetSearch(Pixels pixels, double[][] measured, Settings settings, Stages stages) {
    this.pixels = pixels;
    long most = Math.max(1, MOST_MOMENTS / pixels.bands() / pixels.bands());
    settings.refuseIf(
        measured.length > most,
        "at most %d targets can be sought at once in %d bands, got %d. Split them, or use fewer bands",
        most,
        pixels.bands(),
        measured.length);
    TransformedPixels seen = TransformedPixels.of(pixels, settings, new int[0]);
    transform = seen.transform();
    double[][] targets = transform.apply(measured);
    int bands = pixels.bands();
    Moments all =
        stages.run(
            "background",
            "Measuring the background",
            () ->
                seen.blocks()
                    .aggregate(blocks -> sum(blocks, bands), (one, later) -> one.add(1, later)));
    Ace first =
        Ace.of(all, targets)
            .orElseThrow(
                () ->
                    pixels.refuse(
                        "its valid pixels are all alike, so there is no background to tell a target from"));
    List<Moments> highest =
        stages.run(
            "background",
            "Measuring it again without the likeliest pixels",
            () -> highest(seen, first, settings.get(CommonOptions.SEED)));
    detectors =
        IntStream.range(0, targets.length)
            .mapToObj(
                t -> {
                  double[][] target = {targets[t]};
                  return Ace.of(all.without(highest.get(t)), target)
                      .or(() -> Ace.of(all, target))
                      .orElseThrow();
                })
            .toList();
    count = all.count();
    ledger = pixels.blocks().ledger();
  }

  private static Moments sum(Iterator<PixelBlock> blocks, int bands) {
    Moments moments = new Moments(bands);
    blocks.forEachRemaining(
        block -> moments.add(block.planes(), block.pixels(), Totals.count(block.valid())));
    return moments;
  }

  /** By target, the moments of the pixels above a quantile that a sample gives. */
  private static List<Moments> highest(Pixels pixels, Ace first, long seed) {
    double[][] sample = Sample.draw(pixels, seed).rows();
    double[] limits =
        Arrays.stream(first.score(PixelBlock.of(0, sample)).scores())
            .mapToDouble(scores -> Ranks.quantile(scores, KEPT))
            .toArray();
    return pixels
        .blocks()
        .<List<Moments>>aggregate(
            blocks -> {
              List<Moments> sums =
                  Stream.generate(() -> new Moments(first.mean().length))
                      .limit(limits.length)
                      .toList();
              blocks.forEachRemaining(
                  block -> addAbove(limits, first.score(block).scores(), block, sums));
              return sums;
            },
            (one, later) ->
                IntStream.range(0, one.size())
                    .mapToObj(t -> one.get(t).add(1, later.get(t)))
                    .toList());
  }

  private static void addAbove(
      double[] limits, double[][] scores, PixelBlock block, List<Moments> sums) {
    for (int t = 0; t < limits.length; t++) {
      double[] own = scores[t];
      double limit = limits[t];
      int[] above =
          IntStream.range(0, own.length).filter(p -> own[p] > limit && block.valid()[p]).toArray();
      double[][] planes = new double[block.planes().length][above.length];
      for (int band = 0; band < planes.length; band++) {
        gather(block.planes()[band], above, planes[band]);
      }
      sums.get(t).add(planes, above.length, above.length);
    }
  }

  private static void gather(double[] plane, int[] places, double[] values) {
    for (int i = 0; i < places.length; i++) {
      values[i] = plane[places[i]];
    }
  }

  /** The final pass, whose blocks hold scores in the place of abundances. */
  public Blocks<SolvedBlock> scores(Blocks.Step<PixelBlock, BlockSample> sampler) {
    return pixels.blocks().mapPartitions(new Scoring(transform, detectors, ledger, sampler));
  }

  private record Scoring(
      Transform transform,
      List<Ace> detectors,
      Ledger<Best> ledger,
      Blocks.Step<PixelBlock, BlockSample> sampler)
      implements Blocks.Step<Iterator<PixelBlock>, Iterator<SolvedBlock>> {
    @Override
    public Iterator<SolvedBlock> apply(Iterator<PixelBlock> blocks) {
      Best best = new Best(detectors.size());
      return ledger.keeping(best, blocks, PixelBlock::firstPixel, block -> score(block, best));
    }

    private SolvedBlock score(PixelBlock block, Best best) {
      PixelBlock seen = transform.apply(block);
      List<Ace.Scored> scored = detectors.stream().map(detector -> detector.score(seen)).toList();
      double[][] scores = scored.stream().map(one -> one.scores()[0]).toArray(double[][]::new);
      best.ranked.add(block, scores, (t, p) -> new double[] {scored.get(t).fractions()[0][p]});
      best.shown.add(block, scores, (t, p) -> block.spectrum(p));
      Abundances map = Abundances.zero(scores.length, block.pixels());
      Arrays.setAll(map.values(), at -> scores[at % scores.length][at / scores.length]);
      return new SolvedBlock(block.firstPixel(), block.valid(), map, 0, 0, sampler.apply(block));
    }
  }

  /** The peaks that the final pass has met. */
  public Detections.Peaks peaks() {
    Best best = ledger.entries().stream().reduce(new Best(detectors.size()), Best::merge);
    List<List<Leaders.Leader>> ranked = best.ranked.lists();
    List<List<Leaders.Leader>> shown = best.shown.lists();
    return new Detections.Peaks(
        IntStream.range(0, ranked.size())
            .mapToObj(t -> peaks(ranked.get(t), shown.get(t)))
            .toList());
  }

  /** A neighbour that scores higher comes earlier in the list. */
  private List<Detections.Peak> peaks(List<Leaders.Leader> ranked, List<Leaders.Leader> shown) {
    List<Detections.Peak> peaks = new ArrayList<>();
    Set<Long> higher = new HashSet<>();
    for (int i = 0;
        i < ranked.size() && peaks.size() < MOST_PEAKS && ranked.get(i).score() > 0;
        i++) {
      Leaders.Leader pixel = ranked.get(i);
      if (neighbours(pixel.pixel()).noneMatch(higher::contains)) {
        peaks.add(
            new Detections.Peak(
                pixel.pixel(),
                pixel.score(),
                pixel.spectrum()[0],
                i < shown.size() ? shown.get(i).spectrum() : new double[0]));
      }
      higher.add(pixel.pixel());
    }
    return peaks;
  }

  private LongStream neighbours(long pixel) {
    int width = pixels.width();
    return LongStream.range(0, width == 0 ? 0 : 9)
        .filter(i -> pixel % width + i % 3 - 1 >= 0 && pixel % width + i % 3 - 1 < width)
        .map(i -> pixel + (i / 3 - 1) * width + i % 3 - 1);
  }

  /** Judges each target by its peaks. */
  public Detections judge(List<String> names, Detections.Peaks peaks) {
    // In few bands, some of many pixels point at the target by chance.
    double leastScore =
        Math.max(
            LEAST_SCORE,
            1 - Math.pow(10.0 * (double) count, -2.0 / Math.max(1, pixels.bands() - 1)));
    double leastDeviations = HEAVY_TAILS * Math.sqrt(2 * Math.log((double) count));
    List<Detections.Target> targets = new ArrayList<>();
    for (int t = 0; t < names.size(); t++) {
      double perFraction = Math.sqrt(detectors.get(t).energies()[0]);
      List<Detections.Peak> own = peaks.byTarget().get(t);
      Detections.Peak best =
          own.isEmpty() ? new Detections.Peak(0, 0, 0, new double[0]) : own.get(0);
      targets.add(
          new Detections.Target(
              names.get(t),
              best.score(),
              best.fraction(),
              best.fraction() * perFraction,
              own.stream()
                  .anyMatch(
                      peak ->
                          peak.score() >= leastScore
                              && peak.fraction() * perFraction >= leastDeviations)));
    }
    return new Detections(targets);
  }
}
