package io.unmix.internal.method.salmon;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Salmon's selection (Nadisic's thesis, Algorithm 4.2) without bringing the fronts together.
 *
 * <p>The greedy algorithm takes the steps of all fronts' lower convex hulls, steepest first, so its
 * outcome is a threshold. One pass sums the steps by slope; the bucket in which the budget runs out
 * is narrowed by further passes until it is small, then gathered and finished greedily. Equal
 * slopes go by pixel index. Every prefix of the greedy order is optimal for its own number of
 * nonzeros.
 */
public final class Salmon {
  private static final int GATHER_LIMIT = 50_000;

  private final FrontSource source;
  private final int gatherLimit;
  private final Histogram all;

  /** An attainable pair of a number of nonzeros and a squared error. */
  public record Point(long nonzeros, double error) {}

  /** Tells whether moves that bring the selection from one point to another end it. */
  private interface Limit {
    boolean endsBy(Point after);
  }

  /** The move at which a limit is met, and the points on either side of it. */
  private record Crossing(Move move, Point before, Point after) {}

  /** Makes the first pass. */
  public Salmon(FrontSource source) {
    this(source, GATHER_LIMIT);
  }

  Salmon(FrontSource source, int gatherLimit) {
    this.source = source;
    this.gatherLimit = gatherLimit;
    all = source.scan(new Histogram.Scan(Window.ALL));
  }

  /** Optimal points from the sparsest to the one of least error. */
  public List<Point> curve() {
    return points(
        all.leastNonzeros,
        all.leastError,
        all.buckets.values().stream().map(bucket -> new Point(bucket.nonzeros, bucket.gain)));
  }

  /** The squared error with every pixel at the end of its front. */
  public double leastError() {
    return all.leastError;
  }

  /**
   * The squared error with every pixel at the end of its front, and each pixel's part limited to
   * the cap of its {@link FrontBlock}.
   */
  public double cappedError() {
    return all.cappedError;
  }

  /** The least error with at most {@code budget} nonzeros, which the sparsest point must meet. */
  public Selection withinNonzeros(long budget) {
    if (budget < all.leastNonzeros) {
      throw new IllegalArgumentException(
          "need at least " + all.leastNonzeros + " nonzeros, got " + budget);
    }
    List<Point> curve = curve();
    if (curve.get(curve.size() - 1).nonzeros <= budget) {
      return new Selection(Move.LAST, Map.of(), true);
    }
    Crossing crossing = cross(after -> after.nonzeros > budget);
    int spare = (int) (budget - crossing.before.nonzeros);
    return spare == 0
        ? new Selection(crossing.move, Map.of(), true)
        : new Selection(crossing.move, new Remainder(crossing.move, spare).spend(source), false);
  }

  /** The fewest nonzeros with a squared error of at most {@code budget}, at least the least. */
  public Selection withinError(double budget) {
    if (budget < all.leastError) {
      throw new IllegalArgumentException(
          "need an error of at least " + all.leastError + ", got " + budget);
    }
    if (curve().get(0).error <= budget) {
      return new Selection(Move.FIRST, Map.of(), true);
    }
    Crossing crossing = cross(after -> after.error <= budget);
    Move last = crossing.move;
    // No move that is left is steeper than the last, which bounds what fewer nonzeros can gain.
    double withOneLess = crossing.after.error + last.gain() / last.added();
    return new Selection(
        last, Map.of(last.pixel(), last.size()), last.added() == 1 || withOneLess > budget);
  }

  private Crossing cross(Limit limit) {
    Window window = Window.ALL;
    Histogram histogram = all;
    long nonzerosBefore = all.leastNonzeros;
    double errorAfter = all.leastError;
    while (true) {
      List<Histogram.Bucket> buckets = List.copyOf(histogram.buckets.values());
      List<Point> points =
          points(
              nonzerosBefore,
              errorAfter,
              buckets.stream().map(bucket -> new Point(bucket.nonzeros, bucket.gain)));
      int index = firstEnding(points, limit);
      Histogram.Bucket bucket = buckets.get(index);
      nonzerosBefore = points.get(index).nonzeros;
      errorAfter = points.get(index + 1).error;
      window = window.narrow(bucket.low, bucket.high);
      if (bucket.moves <= gatherLimit || window.indivisible()) {
        break;
      }
      histogram = source.scan(new Histogram.Scan(window));
    }
    List<Move> moves = new MoveScan(window).sorted(source);
    List<Point> points =
        points(
            nonzerosBefore,
            errorAfter,
            moves.stream().map(move -> new Point(move.added(), move.gain())));
    int index = firstEnding(points, limit);
    return new Crossing(moves.get(index), points.get(index), points.get(index + 1));
  }

  /** The first step that ends the selection. The caller knows that the last one does. */
  private static int firstEnding(List<Point> points, Limit limit) {
    int step = 0;
    while (!limit.endsBy(points.get(step + 1))) {
      step++;
    }
    return step;
  }

  /** The points around some steps. Errors add up from the small end, where nothing cancels. */
  private static List<Point> points(long firstNonzeros, double lastError, Stream<Point> changes) {
    List<Point> steps = changes.toList();
    long nonzeros = firstNonzeros + steps.stream().mapToLong(Point::nonzeros).sum();
    Point[] points = new Point[steps.size() + 1];
    points[steps.size()] = new Point(nonzeros, lastError);
    for (int i = steps.size() - 1; i >= 0; i--) {
      Point next = points[i + 1];
      points[i] = new Point(next.nonzeros - steps.get(i).nonzeros, next.error + steps.get(i).error);
    }
    return List.of(points);
  }
}
