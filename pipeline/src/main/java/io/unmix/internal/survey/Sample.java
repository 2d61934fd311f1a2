package io.unmix.internal.survey;

import io.unmix.internal.scene.PixelBlock;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.spark.Passes;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A seeded random sample of a scene's valid, nonzero pixels, whose size does not grow with the
 * scene.
 *
 * @param pixels one spectrum per row, in the order of the image
 * @param validPixels the valid pixels of the whole scene
 * @param litPixels those of them that are not zero
 */
public record Sample(List<double[]> pixels, long validPixels, long litPixels)
    implements Serializable {
  private static final int MOST_PIXELS = 1 << 15;
  private static final int MOST_VALUES = 1 << 23;

  /** Draws the sample in one pass, or in two if most of the scene is invalid. */
  public static Sample draw(Passes passes, Scene scene, long seed) {
    double wanted = Math.min(MOST_PIXELS, MOST_VALUES / scene.bands().length);
    double rate = wanted / (double) scene.info().pixels();
    Sample sample = atRate(passes, scene, rate, seed);
    boolean thin = sample.pixels.size() < Math.min(wanted / 3, (double) sample.litPixels);
    return thin ? atRate(passes, scene, wanted / (double) sample.litPixels, seed) : sample;
  }

  private static Sample atRate(Passes passes, Scene scene, double rate, long seed) {
    long stream = new SplittableRandom(seed).nextLong();
    return passes.aggregate(
        passes.blocks(scene), blocks -> fold(blocks, rate, stream), Sample::merge);
  }

  private static Sample fold(Iterator<PixelBlock> blocks, double rate, long stream) {
    List<double[]> pixels = new ArrayList<>();
    long valid = 0;
    long lit = 0;
    while (blocks.hasNext()) {
      PixelBlock block = blocks.next();
      for (int p = 0; p < block.pixels(); p++) {
        valid += block.valid()[p] ? 1 : 0;
        if (isLit(block.planes(), p)) {
          lit++;
          if (new SplittableRandom(stream + block.firstPixel() + p).nextDouble() < rate) {
            pixels.add(block.spectrum(p));
          }
        }
      }
    }
    return new Sample(pixels, valid, lit);
  }

  private static boolean isLit(double[][] planes, int pixel) {
    for (double[] plane : planes) {
      if (plane[pixel] != 0) {
        return true;
      }
    }
    return false;
  }

  private Sample merge(Sample later) {
    pixels.addAll(later.pixels);
    return new Sample(pixels, validPixels + later.validPixels, litPixels + later.litPixels);
  }

  /** The pixels as rows. */
  public double[][] rows() {
    return pixels.toArray(double[][]::new);
  }
}
