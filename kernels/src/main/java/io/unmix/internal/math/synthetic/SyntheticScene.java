package io.unmix.internal.math.synthetic;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Mixes spectra in smooth patches. Any pixel can be computed alone, so size costs no memory. */
public final class SyntheticScene {
  private static final double PATCH_PIXELS = 48;
  private static final int OCTAVES = 3;
  private static final double SHARPNESS = 9;

  private final SceneRecipe recipe;
  private final double[][] endmembers;
  private final double noise;

  /** Takes one spectrum per row. */
  public SyntheticScene(SceneRecipe recipe, double[][] endmembers) {
    if (recipe.maxAbundance() * endmembers.length < 1) {
      throw new BadInputException(
          "--max-abundance "
              + recipe.maxAbundance()
              + " needs more than "
              + endmembers.length
              + " materials");
    }
    this.recipe = recipe;
    this.endmembers = endmembers;
    double meanSquare =
        Arrays.stream(endmembers)
            .mapToDouble(s -> Spectra.dot(s, s) / s.length)
            .average()
            .orElse(0);
    noise = Math.sqrt(meanSquare) * Math.pow(10, -recipe.snr() / 20);
  }

  /** The true abundances of a pixel, which add up to one. */
  public double[] abundances(int line, int sample) {
    double[] fields = new double[endmembers.length];
    Arrays.setAll(fields, material -> field(material, line, sample));
    int[] present = Spectra.largest(fields, recipe.perPixel());
    double[] weights = new double[fields.length];
    for (int material : present) {
      weights[material] = Math.exp(SHARPNESS * fields[material]);
    }
    double[] shares = Spectra.scaled(weights, 1 / Arrays.stream(weights).sum());
    double even = 1.0 / present.length;
    // Towards the even mixture, by as much as brings a pure pixel down to the largest share.
    double purity = present.length == 1 ? 1 : (recipe.maxAbundance() - even) / (1 - even);
    for (int material : present) {
      shares[material] = even + purity * (shares[material] - even);
    }
    return shares;
  }

  /** The spectrum of a pixel with these abundances, with its noise. */
  public double[] spectrum(int line, int sample, double[] abundances) {
    double[] spectrum = Spectra.combine(endmembers, abundances);
    SplittableRandom random = random(-1, line, sample);
    for (int band = 0; band < spectrum.length; band++) {
      spectrum[band] += noise * random.nextGaussian();
    }
    return spectrum;
  }

  /** Value noise: random heights on ever finer grids, joined smoothly. */
  private double field(int material, int line, int sample) {
    double patch =
        Math.min(
            PATCH_PIXELS, Math.max(2, Math.sqrt((double) recipe.lines() * recipe.samples()) / 5));
    double sum = 0;
    for (int octave = 0; octave < OCTAVES; octave++) {
      int layer = material * OCTAVES + octave;
      double y = (double) line * (1 << octave) / patch + 0.37 * layer;
      double x = (double) sample * (1 << octave) / patch + 0.61 * layer;
      for (int corner = 0; corner < 4; corner++) {
        long row = (long) y + corner / 2;
        long column = (long) x + corner % 2;
        double weight =
            ease(1 - Math.abs(y - (double) row)) * ease(1 - Math.abs(x - (double) column));
        sum += weight * random(layer, row, column).nextDouble(-1, 1) / (1 << octave);
      }
    }
    return sum;
  }

  private static double ease(double t) {
    return t * t * (3 - 2 * t);
  }

  private SplittableRandom random(int layer, long row, long column) {
    long state = new SplittableRandom(recipe.seed()).nextLong() + layer;
    state = new SplittableRandom(state).nextLong() + row;
    return new SplittableRandom(new SplittableRandom(state).nextLong() + column);
  }
}
