package io.unmix.internal.method.purepixel;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.List;
import java.util.stream.IntStream;

/**
 * XRAY in its max variant (Kumar, Sindhwani and Kambadur, as Gillis and Luce use it). Each step
 * finds the pixel farthest from the cone of the endmembers so far, and takes the extreme ray that
 * agrees best with its residual. It ignores brightness, so dark noisy pixels can mislead it.
 */
public final class Xray {
  private Xray() {}

  /** The endmembers; fewer than {@code rank} if the pixels hold no more. */
  public static List<Pick> extract(Pixels pixels, int rank) {
    double[][] origin = new double[1][pixels.bands()];
    return Farthest.repeat(
        pixels.blocks(),
        rank,
        found -> {
          Dictionary cone = Dictionary.of(found.length == 0 ? origin : found);
          return block -> cone.fit(block).errors();
        },
        (found, outside) -> ray(pixels, found.length == 0 ? origin : found, outside));
  }

  private static Pick ray(Pixels pixels, double[][] found, Pick outside) {
    double[] residual = outside.spectrum().clone();
    Spectra.addScaled(
        residual, -1, Spectra.combine(found, Dictionary.of(found).fit(residual).values()));
    double[][] directions = {residual, Spectra.filled(residual.length, 1)};
    // Where no pixel with a positive sum agrees with the residual, the outside one is the ray.
    return Leaders.best(pixels.blocks(), block -> agreement(block.project(directions)))
        .filter(ray -> ray.score() > 0)
        .map(Pick::of)
        .orElse(outside);
  }

  private static double[] agreement(double[][] products) {
    return IntStream.range(0, products[0].length)
        .mapToDouble(p -> products[1][p] > 0 ? products[0][p] / products[1][p] : Double.NaN)
        .toArray();
  }
}
