package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.transform.Transform;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.stream.Stream;

/**
 * Reduces pixels as they were measured to what the solvers need: transformed, weighed, and
 * multiplied with the endmembers.
 *
 * @param plain the transformed endmembers, on which errors are reported
 * @param dictionary those that the solvers see, which are also weighed
 */
public record Projector(
    Transform transform, Weighting weighting, Dictionary plain, Dictionary dictionary)
    implements Serializable {
  /**
   * A block has a product and an abundance for each pixel and endmember, so many endmembers need
   * short blocks.
   */
  private static final int MOST_PRODUCTS = 1 << 20;

  /**
   * For endmembers as they were measured, under the transform and the constraint of some settings.
   */
  public static Projector of(
      double[][] endmembers, BandSet bands, Weighting weighting, Settings settings) {
    Transform transform = Transform.of(settings, bands);
    double[][] transformed = transform.apply(endmembers);
    boolean sumToOne = settings.get(AbundanceOptions.SUM_TO_ONE);
    Dictionary plain = Dictionary.of(transformed, sumToOne);
    return new Projector(
        transform,
        weighting,
        plain,
        weighting.weighs() ? Dictionary.of(weighting.apply(transformed), sumToOne) : plain);
  }

  /** Measured spectra, one per row, as the solvers see them. */
  public double[][] seen(double[][] spectra) {
    return weighting.apply(transform.apply(spectra));
  }

  /** Reduces each block of an image. */
  public Blocks<CorrelatedBlock> correlate(
      Pixels pixels, Blocks.Step<PixelBlock, BlockSample> sampler) {
    int most = Math.max(1, MOST_PRODUCTS / plain.rank());
    Blocks<PixelBlock> blocks =
        most >= Pixels.runLength(1)
            ? pixels.blocks()
            : pixels.blocks().mapPartitions(whole -> inPieces(whole, most));
    return blocks.map(block -> correlate(block, sampler.apply(block)));
  }

  private static Iterator<PixelBlock> inPieces(Iterator<PixelBlock> blocks, int most) {
    return Streams.of(blocks).flatMap(block -> block.pieces(most)).iterator();
  }

  CorrelatedBlock correlate(PixelBlock measured, BlockSample sample) {
    PixelBlock block = transform.apply(measured);
    if (!weighting.weighs()) {
      return new CorrelatedBlock(block.firstPixel(), dictionary.correlate(block), null, sample);
    }
    // The weights are symmetric, so the atoms can take the pixels' share of them.
    int rank = plain.rank();
    double[] energies = new double[block.pixels()];
    double[][] products =
        block.project(
            Stream.of(weighting.apply(dictionary.atoms()), plain.atoms(), weighting.directions())
                .flatMap(Arrays::stream)
                .toArray(double[][]::new),
            energies);
    return new CorrelatedBlock(
        block.firstPixel(),
        new Correlations(
            Arrays.copyOf(products, rank),
            weighting.energies(energies, Arrays.copyOfRange(products, 2 * rank, products.length)),
            block.valid()),
        new Correlations(Arrays.copyOfRange(products, rank, 2 * rank), energies, block.valid()),
        sample);
  }
}
