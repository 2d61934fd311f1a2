package io.unmix.internal.method.learning;

import static io.unmix.internal.math.vectorization.BandLanes.TILE;

import io.unmix.internal.math.linalg.Conformal;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.math.vectorization.KernelLanes;
import io.unmix.internal.math.vectorization.Vectorization;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Fits a {@link Regression}: kernel ridge regression with a Matérn kernel, in Nyström's
 * approximation. The folds choose the penalty. Where another method has estimated the fractions
 * already, they also choose whether to ignore that estimate, to correct it, or to keep it. Their
 * errors then give the accuracy and conformal intervals.
 */
public final class Learner {
  /** The fewest places: two for each fold, and enough errors for a 90% interval. */
  public static final int LEAST_PLACES = 10;

  /** On the sum of squares. */
  private static final double[] PENALTIES = {1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1, 10};

  /** Of the largest eigenvalue of the landmarks' own likenesses. */
  private static final double NEGLIGIBLE = 1e-9;

  /** The share of held-out pixels within the reach. */
  private static final double REACHED = 0.95;

  /** No held-out pixel counts as nearer to a landmark, since pixels may repeat exactly. */
  private static final double NEAR = 0.01 * Embedding.SPREAD;

  /** What the scores are added to. */
  public enum Choice {
    /** Nothing. */
    LEARNED,
    /** The given estimate. */
    CORRECTED,
    /** That estimate, and they are all zero. */
    UNCHANGED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A fitted map.
   *
   * @param heldOut by training pixel, its fractions as the other folds predict them
   * @param constant the same for the mean of the other folds
   */
  public record Outcome(
      Regression regression, Choice choice, double[][] heldOut, double[][] constant) {}

  private record Candidate(Choice choice, double penalty, double[][] heldOut, double error) {}

  private final double[][] fractions;
  private final double[][] estimates;
  private final Folds folds;

  private Learner(double[][] fractions, double[][] estimates, Folds folds) {
    this.fractions = fractions;
    this.estimates = estimates;
    this.folds = folds;
  }

  /**
   * Learns from pixels in a random order, whose first become the landmarks.
   *
   * @param fractions by pixel, then class
   * @param estimates another method's fractions, or no rows
   */
  public static Outcome fit(
      Embedding embedding,
      double[][] spectra,
      double[][] fractions,
      double[][] estimates,
      Folds folds) {
    return new Learner(fractions, estimates, folds).fit(embedding, spectra);
  }

  private Outcome fit(Embedding embedding, double[][] spectra) {
    double[][] points = embedding.coordinates(spectra);
    double[][] landmarks =
        Arrays.copyOf(points, Math.min(points.length, Regression.MOST_LANDMARKS));
    double[][] likenesses = new double[points.length][];
    double[] strangeness = new double[points.length];
    for (int i = 0; i < points.length; i++) {
      double[] distances = distances(points[i], landmarks);
      strangeness[i] = Math.max(NEAR, nearestElsewhere(distances, folds.of()[i]));
      likenesses[i] = Arrays.stream(distances).map(d -> (1 + d) * StrictMath.exp(-d)).toArray();
    }
    double[][] whitening = inverseRoot(Arrays.copyOf(likenesses, landmarks.length));
    Ridge ridge = new Ridge(Products.pairwise(likenesses, whitening), targets(), folds);
    Candidate best = choose(ridge);

    double[][] weights = new double[fractions[0].length][landmarks.length + 1];
    double[][] fitted = best.choice == Choice.UNCHANGED ? weights : ridge.weights(best.penalty);
    for (int c = 0; best.choice != Choice.UNCHANGED && c < weights.length; c++) {
      double[] own = fitted[best.choice == Choice.LEARNED ? c : weights.length + c];
      weights[c] =
          Ridge.joined(Spectra.combine(whitening, own), new double[] {own[whitening.length]});
    }
    double reach = Conformal.quantile(strangeness, REACHED);
    double usual = Conformal.quantile(strangeness, 0.5) / reach;
    return new Outcome(
        new Regression(
            embedding,
            landmarks,
            weights,
            reach,
            usual,
            Conformal.spreads(fractions, best.heldOut)),
        best.choice,
        best.heldOut,
        new Ridge(new double[points.length][0], fractions, folds).heldOut(0));
  }

  private static double[] distances(double[] point, double[][] landmarks) {
    return Arrays.stream(landmarks).mapToDouble(other -> Spectra.distance(point, other)).toArray();
  }

  /** The least distance to a landmark of another fold; 0 if there is none. */
  private double nearestElsewhere(double[] distances, int fold) {
    return IntStream.range(0, distances.length)
        .filter(j -> folds.of()[j] != fold)
        .mapToDouble(j -> distances[j])
        .min()
        .orElse(0);
  }

  /** Rows that turn likenesses into features whose inner products approximate the kernel. */
  private static double[][] inverseRoot(double[][] likenesses) {
    Subspace eigen = Subspace.ofScatter(likenesses, likenesses.length);
    double[] values = eigen.energies();
    return IntStream.range(0, values.length)
        .filter(i -> values[i] > NEGLIGIBLE * values[0])
        .mapToObj(i -> Spectra.scaled(eigen.basis()[i], 1 / Math.sqrt(values[i])))
        .toArray(double[][]::new);
  }

  /** The fractions, and then what the estimates lack. Both fits share their factorizations. */
  private double[][] targets() {
    double[][] targets = fractions.clone();
    for (int i = 0; i < estimates.length; i++) {
      targets[i] = Ridge.joined(fractions[i], Spectra.difference(fractions[i], estimates[i]));
    }
    return targets;
  }

  private Candidate choose(Ridge ridge) {
    List<Candidate> candidates = new ArrayList<>();
    if (estimates.length > 0) {
      candidates.add(candidate(Choice.UNCHANGED, 0, estimates));
    }
    int[] own = IntStream.range(0, fractions[0].length).toArray();
    for (double penalty : PENALTIES) {
      double[][] scores = ridge.heldOut(penalty);
      candidates.add(candidate(Choice.LEARNED, penalty, Spectra.columns(scores, own)));
      if (estimates.length > 0) {
        double[][] corrected =
            Spectra.columns(scores, Arrays.stream(own).map(c -> own.length + c).toArray());
        Arrays.setAll(corrected, i -> Spectra.sum(corrected[i], estimates[i]));
        candidates.add(candidate(Choice.CORRECTED, penalty, corrected));
      }
    }
    return candidates.stream().min(Comparator.comparingDouble(Candidate::error)).orElseThrow();
  }

  private Candidate candidate(Choice choice, double penalty, double[][] scores) {
    // The vector loop would still be uncompiled, and so far slower.
    KernelLanes steps = Vectorization.plain().kernels();
    double[][] heldOut = new double[scores.length][];
    double error = 0;
    for (int first = 0; first < scores.length; first += TILE) {
      double[][] rows = new double[TILE][];
      for (int p = 0; p < TILE; p++) {
        rows[p] = scores[Math.min(first + p, scores.length - 1)];
      }
      double[][] tile = Spectra.transpose(rows);
      steps.toSimplex(tile);
      for (int i = first; i < Math.min(first + TILE, scores.length); i++) {
        heldOut[i] = Spectra.column(tile, i - first);
        double[] miss = Spectra.difference(heldOut[i], fractions[i]);
        error += Spectra.dot(miss, miss);
      }
    }
    return new Candidate(choice, penalty, heldOut, error);
  }
}
