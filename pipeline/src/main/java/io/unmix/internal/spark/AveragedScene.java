package io.unmix.internal.spark;

import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Ledger;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.scene.BlockReader;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.stage.abundance.BlockSample;
import io.unmix.internal.stage.abundance.CorrelatedBlock;
import io.unmix.internal.stage.abundance.NeighbourAverage;
import io.unmix.internal.stage.screening.Gaps;
import io.unmix.internal.stage.screening.MendedPixels;
import io.unmix.internal.stage.transform.Transform;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A scene whose pixels are steadied by their neighbours. Each partition reads the lines around its
 * own, so there is no shuffle and no seam.
 */
public record AveragedScene(NeighbourAverage average, Blocks<CorrelatedBlock> blocks) {
  /** The noise is measured at this many places, which follow from the image's size alone. */
  private static final int PLACES = 12;

  private static final int PIXELS_PER_PLACE = 24;

  /**
   * Measures the noise.
   *
   * @param probe valid pixels, for an image that has none at those places
   */
  public static AveragedScene of(
      Pixels image,
      double[][] probe,
      double[][] endmembers,
      Transform transform,
      Blocks.Step<PixelBlock, BlockSample> sampler) {
    MendedPixels.Mender mender = image instanceof MendedPixels mended ? mended.mender() : null;
    ScenePixels pixels =
        (ScenePixels) (image instanceof MendedPixels mended ? mended.measured() : image);
    Scene scene = pixels.scenes().get(0);
    Passes passes = pixels.passes();
    List<double[]> some =
        passes.collect(passes.tasks(IntStream.of(0)).flatMap(task -> spread(scene).iterator()));
    NeighbourAverage average =
        NeighbourAverage.of(
            transform.apply(endmembers),
            transform.apply(some.isEmpty() ? probe : some.toArray(double[][]::new)),
            scene.info().samples());
    Ledger<Gaps> gaps = pixels.gaps();
    return new AveragedScene(
        average,
        passes.blocks(
            passes
                .tasks(IntStream.range(0, scene.partitions()))
                .flatMap(
                    partition -> {
                      long first = partition * scene.partitionPixels();
                      long end = Math.min(scene.info().pixels(), first + scene.partitionPixels());
                      BlockReader reader = scene.readAround(first, end, average.halo());
                      gaps.enter(partition, reader.gaps());
                      Iterator<PixelBlock> blocks = ScenePixels.closing(reader);
                      return average.apply(
                          mender == null ? blocks : mender.apply(blocks, first, end),
                          first,
                          end,
                          transform,
                          sampler);
                    })));
  }

  private static List<double[]> spread(Scene scene) throws IOException {
    List<double[]> pixels = new ArrayList<>();
    long[] firsts =
        IntStream.range(0, PLACES)
            .mapToLong(
                i ->
                    (2L * i + 1)
                        * scene.info().pixels()
                        / (2 * PLACES)
                        / scene.blockPixels()
                        * scene.blockPixels())
            .distinct()
            .toArray();
    for (long first : firsts) {
      try (BlockReader reader =
          scene.readAround(
              first, Math.min(scene.info().pixels(), first + scene.blockPixels()), 0)) {
        PixelBlock block = reader.next();
        int[] nonzero = IntStream.range(0, block.pixels()).filter(block::isNonzero).toArray();
        int count = Math.min(nonzero.length, PIXELS_PER_PLACE * PLACES / firsts.length);
        IntStream.range(0, count)
            .forEach(i -> pixels.add(block.spectrum(nonzero[i * nonzero.length / count])));
      }
    }
    return pixels;
  }
}
