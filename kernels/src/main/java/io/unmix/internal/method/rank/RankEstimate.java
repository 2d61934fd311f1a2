package io.unmix.internal.method.rank;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.math.linalg.Whitening;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.method.refinement.OutlierScreen;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The number of materials, from the directions that rise above the noise.
 *
 * <p>The bands are whitened, and the directions above what white noise can give are counted. Where
 * interpolation or smoothing has spread the noise over neighbouring bands, only bands far enough
 * apart are used. Stripes raise a plateau of directions, which counts as noise too. In real images
 * the count takes in every variation of every material, and the directions fade into a floor that
 * is not quite noise. So a direction must also hold a share of the signal's variation, which falls
 * from 1% to nothing as the floor proves to be noise alone: by being white, or by lying below a
 * cliff.
 *
 * @param aboveNoise the count of directions above the noise, or 0 if the noise is unknown
 * @param strengths the leading whitened eigenvalues, or else the plain ones
 * @param threshold the strength above which a direction counts, or 0
 * @param reason why this rank, in words for the user
 */
public record RankEstimate(
    int rank, int aboveNoise, double[] strengths, double threshold, String reason) {
  /** The fall to the floor at which it starts to count as a cliff, and at which it fully does. */
  private static final double CLIFF = 2.5;

  private static final double SHEER = 4;

  /**
   * The {@link Whitening#roughness} below which the floor starts to count as white noise, and at
   * which it fully does.
   */
  private static final double ROUGH = 1.13;

  private static final double SMOOTH = 1.05;

  /** A pixel this many times as bright as all but 0.5% of them is glare. */
  private static final double GLARE = 2;

  private static final int PLAUSIBLE = 16;
  private static final double VARIATION_SHARE = 0.01;

  /**
   * Bands in which the materials hardly differ count as varying by this share of the brightness.
   */
  private static final double LEAST_VARIATION = 0.003;

  private static final int LEAST_BANDS = 12;
  private static final int SHOWN = 40;

  /** Noise counts as white while that of neighbouring bands correlates by less than this. */
  private static final double WHITE = 0.25;

  /** Spectrometers couple their bands by up to this; more is the mark of later processing. */
  private static final double PROCESSED = 0.45;

  /** Few bands leave few directions. One this much weaker than the second is a variant. */
  private static final double FAINT = 1e-4;

  private static final int WIDEST_STRIDE = 8;
  private static final int LEAST_STRIDED_BANDS = 24;

  /** A plateau falls by less than {@link #PLATEAU_FALL} over this many directions. */
  private static final int PLATEAU_LENGTH = 8;

  private static final double PLATEAU_FALL = 1.45;
  private static final double PLATEAU_CLIFF = 1.8;

  private static final String VARIATION =
      "that many directions each hold 1% of the variation or more";

  /** Estimates it from a sample. */
  public static RankEstimate of(Sample sample) {
    double[] norms = Arrays.stream(sample.rows()).mapToDouble(Spectra::norm).sorted().toArray();
    double limit = GLARE * norms[norms.length - 1 - norms.length / 200];
    // One glint would be a direction of its own, and a few would dwarf the others' variation.
    double[][] ordinary = Spectra.filter(sample.rows(), row -> Spectra.norm(row) <= limit);
    double[][] glare = Spectra.filter(sample.rows(), row -> Spectra.norm(row) > limit);
    RankEstimate most = of(ordinary, Products::scatter);
    double enough =
        Math.max(
            2, OutlierScreen.ENOUGH_PIXELS * (double) norms.length / (double) sample.population());
    int more =
        glare.length < enough
            ? 0
            : materialsIn(glare, Subspace.ofSample(ordinary, most.rank), enough);
    return most.plus(more, "a group of very bright pixels");
  }

  /** This estimate with so many more materials, for some pixels that need them. */
  public RankEstimate plus(int more, String pixels) {
    return more == 0
        ? this
        : new RankEstimate(
            rank + more,
            aboveNoise,
            strengths,
            threshold,
            reason + ", with " + more + " more for " + pixels);
  }

  /**
   * Counts only the directions that hold a share of the variation, for pixels that mix nearly
   * linearly.
   */
  public static RankEstimate ofVariation(double[][] sample) {
    double[][] rows = measurable(sample);
    double[] plain =
        Spectra.scaled(Subspace.of(rows, rows[0].length).energies(), 1.0 / rows.length);
    double noise =
        plain.length < LEAST_BANDS
            ? 0
            : plain[plain.length / 2] * Whitening.edge(plain.length, rows.length);
    int rank =
        holding(
            VARIATION_SHARE,
            0,
            Arrays.stream(plain)
                .map(energy -> energy - noise)
                .filter(energy -> energy > noise)
                .toArray());
    return new RankEstimate(
        rank,
        0,
        shown(plain, rank),
        0,
        VARIATION + ", once the slopes of the pixels are evened out");
  }

  /** The new directions that enough of some bright pixels share to become an endmember. */
  private static int materialsIn(double[][] glare, Subspace known, double enough) {
    double[][] rest = Spectra.map(glare, known::remainder);
    double energy = Spectra.energy(glare);
    Subspace own = Subspace.of(rest, PLAUSIBLE);
    return (int)
        IntStream.range(0, own.dimension())
            .filter(
                i -> {
                  double total = own.energies()[i];
                  double squares =
                      Arrays.stream(Spectra.products(rest, own.basis()[i]))
                          .map(value -> Math.pow(value, 4))
                          .sum();
                  return total > VARIATION_SHARE * energy && total * total / squares >= enough;
                })
            .count();
  }

  /** Estimates it from spectra, one per row, that are not zero, given a way to their scatter. */
  public static RankEstimate of(double[][] sample, UnaryOperator<double[][]> scatterOf) {
    double[][] rows = measurable(sample);
    int bands = rows[0].length;
    boolean measurable = bands >= LEAST_BANDS && rows.length >= 2 * bands;
    double[][] scatter = measurable ? withoutZeroBands(scatterOf.apply(rows)) : new double[0][];
    Subspace all = measurable ? Subspace.ofScatter(scatter, bands) : Subspace.of(rows, bands);
    double[] plain = Spectra.scaled(all.energies(), 1.0 / rows.length);
    if (2 * plain.length <= Math.min(measurable ? scatter.length : bands, rows.length)
        && !isInterpolated(rows, plain.length)) {
      return new RankEstimate(
          plain.length,
          plain.length,
          shown(plain, plain.length),
          0,
          "the pixels are free of noise and span exactly that many directions");
    }
    if (scatter.length < LEAST_BANDS) {
      int main = holding(VARIATION_SHARE, 0, plain);
      return new RankEstimate(
          main,
          0,
          shown(plain, main),
          0,
          VARIATION + "; the noise cannot be measured with these numbers of pixels and bands");
    }
    Whitening every = Whitening.of(scatter, rows.length, 1);
    Whitening apart = every;
    boolean dependent = plain.length < scatter.length;
    boolean processed = dependent || every.coupling() > PROCESSED;
    for (int stride = 2;
        processed
            && (apart.coupling() >= WHITE || dependent)
            && stride <= WIDEST_STRIDE
            && scatter.length / stride >= LEAST_STRIDED_BANDS;
        stride++) {
      apart = Whitening.of(scatter, rows.length, stride);
      dependent = apart.noise().length > plain.length;
    }
    return apart.coupling() < WHITE && !dependent ? counted(apart, true) : counted(every, false);
  }

  /** Sums neighbouring bands if there are too many for the pixels, or for a quick decomposition. */
  private static double[][] measurable(double[][] sample) {
    int bands = sample[0].length;
    int most =
        2 * bands <= sample.length || sample.length < 3 * LEAST_STRIDED_BANDS
            ? Subspace.LONG_SPECTRUM
            : Math.min(Subspace.LONG_SPECTRUM, sample.length / 3);
    int width = (bands - 1) / most + 1;
    return width == 1
        ? sample
        : Spectra.map(
            sample,
            row -> {
              double[] sums = new double[(bands - 1) / width + 1];
              for (int band = 0; band < bands; band++) {
                sums[band / width] += row[band];
              }
              return sums;
            });
  }

  /**
   * Unless the noise is known to be {@code white}, only a cliff after a small count is believed.
   */
  private static RankEstimate counted(Whitening whitening, boolean white) {
    Subspace directions = whitening.directions();
    double[] strengths = directions.energies();
    double edge = whitening.edge();
    int count = (int) Math.max(1, Arrays.stream(strengths).filter(value -> value > edge).count());
    int floor = 1;
    while (floor < count && !isPlateau(strengths, floor)) {
      floor++;
    }
    boolean striped = white && floor > 1 && floor + PLATEAU_LENGTH <= count;
    double level = Arrays.stream(strengths).skip(count).average().orElse(1);
    double cliff =
        striped
            ? between(strengths[floor - 1] / strengths[floor], PLATEAU_FALL, PLATEAU_CLIFF)
            : count + 1 < strengths.length
                ? between((strengths[count - 1] - level) / (strengths[count] - level), CLIFF, SHEER)
                : 0;
    // Interpolation from a few bands ends in a cliff too, but nothing like white noise follows it.
    boolean faint =
        whitening.stride() > 1
            && count > 1
            && strengths[count - 1] < CLIFF * CLIFF * edge
            && strengths[count - 1] - 1 < FAINT * strengths[1];
    double clean =
        faint || (!white && count > PLAUSIBLE)
            ? 0
            : cliff == 1
                ? 1
                : Math.max(cliff, between(whitening.roughness(directions, count), ROUGH, SMOOTH));
    double share = VARIATION_SHARE * Math.pow(1 - clean, 3);
    int above = striped ? floor : count;
    int rank =
        clean == 1
            ? above
            : Math.min(
                clean > 0 ? above : floor,
                holding(share, LEAST_VARIATION, whitening.signal(directions, count)));
    if (rank == above) {
      return new RankEstimate(
          rank,
          rank,
          shown(strengths, rank),
          striped ? strengths[floor] : edge,
          "that many directions rise above the noise" + (striped ? " and the stripes" : ""));
    }
    return new RankEstimate(
        rank,
        count,
        shown(strengths, rank),
        edge,
        VARIATION.replace("1%", Words.rounded(100 * share, 1) + "%")
            + "; "
            + count
            + " rise above the noise, but fade into it gradually, as the variants of a few materials do");
  }

  /** How far a value has come from one mark to another, from 0 to 1. */
  private static double between(double value, double none, double all) {
    double part = (value - none) / (all - none);
    return part > 0 ? Math.min(1, part) : 0;
  }

  private static boolean isPlateau(double[] strengths, int first) {
    return first + PLATEAU_LENGTH < strengths.length
        && strengths[first] <= PLATEAU_FALL * strengths[first + PLATEAU_LENGTH];
  }

  /**
   * Half of the bands still span every material, but only half of the knots of an interpolation.
   */
  private static boolean isInterpolated(double[][] rows, int span) {
    if (span <= PLAUSIBLE) {
      return false;
    }
    double[][] half = Spectra.map(rows, row -> Arrays.copyOf(row, row.length / 2));
    return 3 * Subspace.of(half, span).dimension() < 2 * span;
  }

  private static double[][] withoutZeroBands(double[][] scatter) {
    int[] nonzero =
        IntStream.range(0, scatter.length).filter(band -> scatter[band][band] > 0).toArray();
    return Spectra.select(Spectra.transpose(Spectra.select(scatter, nonzero)), nonzero);
  }

  private static double[] shown(double[] strengths, int rank) {
    return Arrays.copyOf(strengths, Math.min(strengths.length, Math.max(SHOWN, rank + 10)));
  }

  /** The first direction is brightness; the others are the variation. */
  private static int holding(double share, double leastVariation, double[] energies) {
    double least =
        share
            * Math.max(
                leastVariation * Spectra.total(energies), Arrays.stream(energies).skip(1).sum());
    return 1 + (int) Arrays.stream(energies).skip(1).filter(energy -> energy >= least).count();
  }
}
