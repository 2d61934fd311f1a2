package io.unmix.internal.evaluation;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.recipe.TrainTask;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A bounded draw of the places of a reference, on one image or several. Each place has a lot that
 * follows from the files and the seed, and the lowest stay, so parts can be merged in any order.
 * Each column also keeps a few places in which it is the largest, so that rare classes survive.
 */
final class PlotDraw implements Overlay.Sums<PlotDraw>, Serializable {
  private static final long serialVersionUID = 1;

  /**
   * One place.
   *
   * @param image its number in the batch
   * @param values as {@link SceneValues} has them
   */
  record Drawn(int image, double[] truth, double[] values) implements Serializable {}

  private final int image;
  private final long stream;
  private final int most;
  private final boolean ofImage;

  /** By lot. The first has all places, and each of the others those of one column. */
  private final List<TreeMap<Long, Drawn>> urns;

  private final long[] bounds;

  PlotDraw(int image, long seed, int most, int columns, boolean ofImage) {
    this.ofImage = ofImage;
    this.image = image;
    this.most = most;
    stream = new SplittableRandom(new SplittableRandom(seed).nextLong() + image).nextLong();
    urns = Stream.generate(TreeMap<Long, Drawn>::new).limit(columns + 1L).toList();
    bounds = new long[columns + 1];
    Arrays.fill(bounds, Long.MAX_VALUE);
  }

  @Override
  public void accept(Pairs run) {
    SplittableRandom lots = new SplittableRandom(stream + run.id());
    double[][] truth = run.truth();
    for (int p = 0; p < run.count(); p++) {
      long lot = lots.nextLong();
      int largest = 0;
      for (int c = 1; c < truth.length; c++) {
        largest = truth[c][p] > truth[largest][p] ? c : largest;
      }
      // An image of fractions holds zeros where nothing is known.
      if (!(ofImage && truth[largest][p] == 0) && lot < Math.max(bounds[0], bounds[1 + largest])) {
        Drawn place = new Drawn(image, Spectra.column(truth, p), Spectra.column(run.values(), p));
        offer(0, lot, place);
        offer(1 + largest, lot, place);
      }
    }
  }

  private void offer(int urn, long lot, Drawn place) {
    urns.get(urn).put(lot, place);
    if (urns.get(urn).size() > (urn == 0 ? most : TrainTask.PURE_PER_CLASS)) {
      bounds[urn] = urns.get(urn).pollLastEntry().getKey();
    }
  }

  @Override
  public PlotDraw merge(PlotDraw later) {
    IntStream.range(0, urns.size())
        .forEach(urn -> later.urns.get(urn).forEach((lot, place) -> offer(urn, lot, place)));
    return this;
  }

  /** In the order of their lots. */
  List<Drawn> places() {
    TreeMap<Long, Drawn> all = new TreeMap<>();
    urns.forEach(all::putAll);
    return List.copyOf(all.values());
  }
}
