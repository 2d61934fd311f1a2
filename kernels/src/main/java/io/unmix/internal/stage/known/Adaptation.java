package io.unmix.internal.stage.known;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Leaders;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Weighting;
import io.unmix.internal.stage.transform.Transform;
import io.unmix.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Spectra from outside an image, moved to the image's own versions of them.
 *
 * <p>Three times, the pixels are unmixed under a sum of one, and each spectrum becomes the mean of
 * its purest pixels. A spectrum stays where it is if no pixel is mostly made of it, or if that mean
 * is too far from the given spectrum to be the same material.
 *
 * @param spectra as they would be measured
 * @param weighting against the variation among the pure pixels of each material
 */
public record Adaptation(double[][] spectra, Weighting weighting, Moves moves) {
  /** In degrees, between a spectrum and its new version. */
  public static final double WIDEST_MOVE = 6;

  /** In degrees, between a spectrum and a single pixel of it, which also holds noise. */
  private static final double WIDEST_PIXEL = 15;

  private static final double MOST_BRIGHTENING = 2;
  private static final int ROUNDS = 3;
  private static final double MOSTLY = 0.5;

  /** The purest pixels have this share of the highest abundance. */
  private static final double PUREST = 0.9;

  /** Pixels with this abundance show how a material varies. */
  private static final double PURE = 0.8;

  /** The purest pixels that a large image adds to its sample, for all materials together. */
  private static final int LEADERS = 1024;

  /** The factors on the error from which a fit is worse, ruined, and clearly better. */
  private static final double WORSE = 1.05;

  private static final double RUINED = 1.3;

  private static final double BETTER = 0.67;

  /** A relative error that no fit is the worse for. */
  private static final double EXACT = 0.001;

  /** What happened to each spectrum. */
  public record Moves(List<Move> materials) {}

  /**
   * How far one spectrum has moved.
   *
   * @param brightness its new norm over the given one
   * @param pixels how many of the examined pixels it is the mean of; 0 if it has stayed
   */
  public record Move(String name, double angleDegrees, double brightness, int pixels) {}

  /** Adapts the given spectra to an image. Refuses a change that ruins their fit. */
  public static Adaptation of(
      Pixels pixels, List<String> names, double[][] given, Settings settings) {
    Transform transform = Transform.of(settings, pixels.bandSet());
    Rounds rounds = new Rounds(candidates(pixels, transform, given, settings), given, transform);
    double[][] spectra = given.clone();
    int[] counts = new int[given.length];
    for (int round = 0; round < ROUNDS; round++) {
      Abundances solved = rounds.solve(spectra);
      for (int j = 0; j < given.length; j++) {
        int[] purest = rounds.purest(solved, j);
        if (purest.length > 0) {
          double[] mean = Spectra.mean(Spectra.select(rounds.measured, purest));
          if (rounds.isVersionOf(j, mean)) {
            spectra[j] = mean;
            counts[j] = purest.length;
          }
        }
      }
    }
    if (fitsWorse(rounds, spectra, pixels, settings)) {
      Arrays.setAll(spectra, j -> given[j]);
      Arrays.fill(counts, 0);
    }
    double[][] before = transform.shapes(given);
    double[][] after = transform.shapes(spectra);
    return new Adaptation(
        spectra,
        rounds.weighting(rounds.solve(spectra), counts),
        new Moves(
            IntStream.range(0, given.length)
                .mapToObj(
                    j ->
                        counts[j] == 0
                            ? new Move(names.get(j), 0, 1, 0)
                            : new Move(
                                names.get(j),
                                Spectra.angle(before[j], after[j]),
                                Spectra.norm(spectra[j]) / Spectra.norm(given[j]),
                                counts[j]))
                .toList()));
  }

  /**
   * Without pure pixels a spectrum moves towards a mixture, and the pixels beyond that no longer
   * fit. A change of brightness alone helps only under a sum of one. Refuses a fit that is ruined.
   */
  private static boolean fitsWorse(
      Rounds rounds, double[][] adapted, Pixels pixels, Settings settings) {
    double before = rounds.error(rounds.given, false);
    double after = rounds.error(adapted, false);
    boolean worse =
        after > Math.max(WORSE * before, EXACT)
            && rounds.error(adapted, true) > BETTER * rounds.error(rounds.given, true);
    if (worse && after > RUINED * before) {
      throw pixels.refuse(
          settings.message(
              "%s would raise the error from %s%% to %s%%, since the purest pixels are mixtures. The spectra fit better as they are: leave it out",
              LibraryOptions.ADAPT, Words.rounded(100 * before, 2), Words.rounded(100 * after, 2)));
    }
    return worse;
  }

  /**
   * A sample, and the purest pixels of an image that is larger than that, so that a rare material
   * has some.
   */
  private static double[][] candidates(
      Pixels pixels, Transform transform, double[][] given, Settings settings) {
    Sample sample = Sample.draw(pixels, settings.get(CommonOptions.SEED));
    if (sample.rows().length >= sample.population()) {
      return sample.rows();
    }
    Dictionary dictionary = Dictionary.of(transform.apply(given), true);
    List<List<Leaders.Leader>> purest =
        Leaders.of(
            pixels.blocks(),
            given.length,
            Math.max(8, LEADERS / given.length),
            true,
            block -> purities(dictionary, transform.apply(block)));
    return Stream.concat(
            Arrays.stream(sample.rows()),
            purest.stream().flatMap(List::stream).map(Leaders.Leader::spectrum))
        .toArray(double[][]::new);
  }

  /**
   * Other materials can have an abundance of 1 as well, so a pixel that fits better comes first.
   */
  private static double[][] purities(Dictionary dictionary, PixelBlock block) {
    Correlations correlations = dictionary.correlate(block);
    Abundances solved = ActiveSet.solve(dictionary, correlations);
    double[][] purities = new double[dictionary.rank()][];
    Arrays.setAll(purities, solved::shares);
    for (int p = 0; p < block.pixels(); p++) {
      double misfit = Math.sqrt(solved.errors()[p] / correlations.energies()[p]);
      for (double[] purity : purities) {
        purity[p] = purity[p] > MOSTLY ? purity[p] - misfit : Double.NaN;
      }
    }
    return purities;
  }

  /** The pixels that are examined, and the spectra as they were given. */
  private static final class Rounds {
    final double[][] measured;
    private final double[][] seen;
    private final double[][] shapes;
    private final double[][] given;
    private final double[][] givenShapes;
    private final Transform transform;

    Rounds(double[][] measured, double[][] given, Transform transform) {
      this.measured = measured;
      this.given = given;
      this.transform = transform;
      seen = transform.apply(measured);
      shapes = transform.shapes(measured);
      givenShapes = transform.shapes(given);
    }

    Abundances solve(double[][] spectra) {
      return seen.length == 0
          ? Abundances.zero(spectra.length, 0)
          : Dictionary.of(transform.apply(spectra), true).fit(seen);
    }

    double error(double[][] spectra, boolean sumToOne) {
      Dictionary dictionary = Dictionary.of(transform.apply(spectra), sumToOne);
      return seen.length == 0
          ? 0
          : Math.sqrt(dictionary.fit(seen).totalError() / Spectra.energy(seen));
    }

    /** The pixels that have more than some abundance of a material, and resemble it. */
    private int[] above(double least, double[] shares, int material) {
      return IntStream.range(0, shares.length)
          .filter(
              p ->
                  shares[p] > least
                      && Spectra.angle(shapes[p], givenShapes[material]) <= WIDEST_PIXEL)
          .toArray();
    }

    int[] purest(Abundances solved, int material) {
      double[] shares = solved.shares(material);
      double highest =
          Arrays.stream(above(MOSTLY, shares, material))
              .mapToDouble(p -> shares[p])
              .max()
              .orElse(Double.POSITIVE_INFINITY);
      return above(PUREST * highest, shares, material);
    }

    boolean isVersionOf(int material, double[] spectrum) {
      double[] shape = transform.shapes(new double[][] {spectrum})[0];
      double angle = Spectra.angle(shape, givenShapes[material]);
      return angle <= WIDEST_MOVE
          && isAsBright(spectrum, given[material])
          && IntStream.range(0, given.length)
              .noneMatch(
                  other ->
                      isAsBright(spectrum, given[other])
                          && Spectra.angle(shape, givenShapes[other]) < angle);
    }

    private boolean isAsBright(double[] one, double[] other) {
      double[][] both = transform.apply(new double[][] {one, other});
      return Math.abs(Math.log(Spectra.norm(both[0]) / Spectra.norm(both[1])))
          < Math.log(MOST_BRIGHTENING);
    }

    /** The purest pixels of a material that has stayed are mixtures, or another material. */
    Weighting weighting(Abundances solved, int[] counts) {
      List<double[]> deviations = new ArrayList<>();
      for (int j = 0; j < given.length; j++) {
        double[][] pure = Spectra.select(seen, above(PURE, solved.shares(j), j));
        if (pure.length > 1 && counts[j] > 0) {
          deviations.addAll(List.of(Spectra.less(pure, Spectra.mean(pure))));
        }
      }
      return Weighting.of(deviations.toArray(double[][]::new));
    }
  }
}
