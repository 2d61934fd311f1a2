package io.unmix.internal.stage.extraction;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Dictionary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * XRAY in its max variant (Kumar, Sindhwani and Kambadur, as Gillis and Luce use it). Each step
 * finds the pixel farthest from the cone of the endmembers so far, and takes the extreme ray that
 * agrees best with its residual. It ignores brightness, so dark noisy pixels can mislead it.
 */
final class Xray {
  private Xray() {}

  static List<Pick> extract(ExtractorInput input) {
    List<Pick> found = new ArrayList<>();
    double[] ones = Spectra.filled(input.pixels().bands(), 1);
    double floor = 0;
    while (found.size() < input.rank()) {
      double[][] spectra = found.isEmpty() ? new double[1][ones.length] : Pick.spectra(found);
      Dictionary cone = Dictionary.of(spectra);
      Leaders.Leader outside =
          Leaders.best(
                  input.blocks(), block -> ActiveSet.solve(cone, block.correlate(cone)).errors())
              .orElse(null);
      if (outside == null || outside.score() <= floor) {
        break;
      }
      floor = Math.max(floor, ExtractorInput.EXHAUSTED * outside.score());
      double[] residual = outside.spectrum().clone();
      Spectra.addScaled(
          residual,
          -1,
          Spectra.combine(
              spectra, ActiveSet.solve(cone, cone.correlate(new double[][] {residual})).values()));
      double[][] directions = {residual, ones};
      // Where no pixel with a positive sum agrees with the residual, the outside one is the ray.
      found.add(
          Pick.of(
              Leaders.best(input.blocks(), block -> agreement(block.project(directions)))
                  .filter(ray -> ray.score() > 0)
                  .orElse(outside)));
    }
    return found;
  }

  private static double[] agreement(double[][] products) {
    return IntStream.range(0, products[0].length)
        .mapToDouble(p -> products[1][p] > 0 ? products[0][p] / products[1][p] : Double.NaN)
        .toArray();
  }
}
