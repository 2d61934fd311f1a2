package io.unmix.internal.stage.extraction;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Ledger;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.method.h2nmf.Centroids;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.refinement.OutlierScreen;
import io.unmix.internal.stage.abundance.SolvedBlock;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Watches the final pass for a material that endmembers from a share of the image have missed. Such
 * a material fits worse than any cluster that the search passed over, covers enough pixels not to
 * be a defect, and leaves enough error to be chosen.
 *
 * @param limit the squared error beyond which nothing fits a pixel
 * @param worth the summed error that such pixels must reach
 * @param ledger for each partition, their number and that sum
 */
public record MisfitWatch(double limit, double worth, Ledger<double[]> ledger)
    implements Serializable {
  /** Its error counts from this share of what the least useful endmember saves. */
  private static final double MARGIN = 0.25;

  /**
   * For the endmembers that were chosen among some clusters.
   *
   * @param tolerance the squared distance of a pixel from its cluster that is still usual
   * @param grows whether a further material would be added, and need not displace one
   */
  static MisfitWatch of(
      double[][] spectra, Centroids clusters, double tolerance, boolean grows, Pixels pixels) {
    double[] errors = Dictionary.of(spectra).fit(clusters.spectra()).errors();
    return new MisfitWatch(
        tolerance + 2 * errors[Spectra.argmax(errors)],
        grows || spectra.length == 1 ? 0 : MARGIN * leastGain(spectra, clusters.weighted()),
        pixels.blocks().ledger());
  }

  private static double leastGain(double[][] spectra, double[][] weighted) {
    Dictionary all = Dictionary.of(spectra);
    return IntStream.range(0, spectra.length)
            .mapToObj(j -> IntStream.range(0, spectra.length).filter(i -> i != j).toArray())
            .mapToDouble(others -> all.select(others).fit(weighted).totalError())
            .min()
            .orElseThrow()
        - all.fit(weighted).totalError();
  }

  /** The same blocks, whose errors are noted as they pass. */
  public Blocks<SolvedBlock> over(Blocks<SolvedBlock> solved) {
    return solved.mapPartitions(
        blocks -> {
          double[] met = new double[2];
          return ledger.keeping(met, blocks, SolvedBlock::firstPixel, block -> note(block, met));
        });
  }

  private SolvedBlock note(SolvedBlock block, double[] met) {
    for (double error : block.abundances().errors()) {
      if (error > limit) {
        met[0]++;
        met[1] += error;
      }
    }
    return block;
  }

  /** After the pass, whether the search must be repeated on all pixels. */
  public boolean sawMore() {
    double[] met = ledger.entries().stream().reduce(new double[2], Spectra::sum);
    return met[0] >= OutlierScreen.ENOUGH_PIXELS && met[1] > worth;
  }
}
