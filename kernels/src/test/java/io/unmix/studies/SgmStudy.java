package io.unmix.studies;

import io.unmix.arrays.Factorizer;
import io.unmix.arrays.Unmixing;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The experiments of Theys, Lantéri and Richard: ten mixtures of three spectra. */
class SgmStudy {
  /** A material is active from this share of a pixel on. */
  private static final double ACTIVE = 0.01;

  record Outcome(double error, double angle, double active) {}

  /** The mean over some draws, each from a random start. Pixels hold one to three materials. */
  static Outcome run(Factorizer factorizer, double[][] spectra, double noise, int draws) {
    double[] sums = new double[3];
    for (int draw = 0; draw < draws; draw++) {
      SplittableRandom random = new SplittableRandom(draw);
      double[][] clean =
          IntStream.range(0, 10)
              .mapToObj(
                  p ->
                      p < 3
                          ? spectra[p]
                          : Spectra.combine(
                              spectra, Studies.summingToOne(Studies.sparse(random, 3, 1 + p % 3))))
              .toArray(double[][]::new);
      Unmixing fit =
          factorizer.init("random").seed(draw).fit(Studies.noisy(random, clean, noise), 3);
      long active =
          Arrays.stream(fit.abundances())
              .map(Studies::summingToOne)
              .flatMapToDouble(Arrays::stream)
              .filter(share -> share > ACTIVE)
              .count();
      Spectra.addScaled(
          sums,
          1.0 / draws,
          new double[] {
            fit.relativeErrorPercent(),
            Matching.of(spectra, fit.endmembers()).meanAngle(),
            active / 10.0
          });
    }
    return new Outcome(sums[0], sums[1], sums[2]);
  }

  static Factorizer withFlux() {
    return new Factorizer("sgm").flux(true);
  }

  static void print(double[][] spectra) {
    Studies.table(
        "Without noise: relative error in percent, mean of 20 draws",
        "Cost",
        "Step",
        "Without flux",
        "With flux");
    for (String cost : List.of("frobenius", "kl")) {
      for (String step : List.of("multiplicative", "armijo")) {
        Studies.row(
            cost,
            step,
            run(new Factorizer("sgm").cost(cost).step(step), spectra, 0, 20).error,
            run(withFlux().cost(cost).step(step), spectra, 0, 20).error);
      }
    }
    Studies.table(
        "At 20 dB with flux, mean of 20 draws",
        "Penalty",
        "Error (%)",
        "Angle (degrees)",
        "Active materials");
    Map<String, Factorizer> penalties = new LinkedHashMap<>(Map.of("none", withFlux()));
    penalties.put("smoothness 0.01, constant", withFlux().smoothness(0.01).roughness("constant"));
    penalties.put("smoothness 1, first", withFlux().smoothness(1).roughness("first"));
    penalties.put("smoothness 1, second", withFlux().smoothness(1));
    penalties.put("sparsity 0.01", withFlux().sparsity(0.01));
    penalties.put("sparsity 0.1", withFlux().sparsity(0.1));
    penalties.put("smoothness 1, second; sparsity 0.01", withFlux().smoothness(1).sparsity(0.01));
    penalties.forEach(
        (name, factorizer) -> {
          Outcome outcome = run(factorizer, spectra, 0.1, 20);
          Studies.row(name, outcome.error, outcome.angle, outcome.active);
        });
  }
}
