package io.unmix.internal.evaluation;

import io.unmix.internal.stage.abundance.Score;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The scores of some classes, each against the sum of some of the maps' bands. */
final class Scores implements Overlay.Sums<Scores> {
  private final int[][] bands;
  private final PlaceSample points;
  private final Score[] byClass;

  /**
   * Starts without places.
   *
   * @param bands by class, those that add up to it
   * @param points takes the true fractions of all classes, and then the mapped ones
   */
  Scores(int[][] bands, PlaceSample points) {
    this.bands = bands;
    this.points = points;
    byClass = Stream.generate(() -> Score.EMPTY).limit(bands.length).toArray(Score[]::new);
  }

  @Override
  public void accept(Pairs run) {
    double[][] both = Arrays.copyOf(run.truth(), 2 * bands.length);
    for (int c = 0; c < bands.length; c++) {
      double[] mapped = run.sum(bands[c], run.values());
      byClass[c] = byClass[c].plus(Score.of(run.truth()[c], mapped, run.count()));
      both[bands.length + c] = mapped;
    }
    points.offer(run, both);
  }

  @Override
  public Scores merge(Scores later) {
    Arrays.setAll(byClass, c -> byClass[c].plus(later.byClass[c]));
    return this;
  }

  List<Score> byClass() {
    return List.of(byClass);
  }
}
