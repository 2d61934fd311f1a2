package io.unmix.internal.math.pixels;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/** For several scores at once, the pixels that score highest. */
public final class Leaders implements Serializable {
  private static final long serialVersionUID = 1;

  /** Up to this many leaders bring their spectra along; more are fetched by a second pass. */
  private static final int CARRIED = 64;

  private static final double[] NOT_FETCHED = {};

  /** Scores the pixels of a block: one row per list of leaders. NaN leaves a pixel out. */
  public interface Scores extends Blocks.Step<PixelBlock, double[][]> {}

  /**
   * Gives the values that are kept with a leading pixel, from its list and its place in the block.
   */
  public interface Values {
    /** Its spectrum, or anything else. */
    double[] of(int list, int place);
  }

  /**
   * A pixel, its score and its {@link Values}. The natural order runs from the worst to the best.
   */
  public record Leader(double score, long pixel, double[] spectrum)
      implements Comparable<Leader>, Serializable {

    @Override
    public int compareTo(Leader other) {
      return score != other.score
          ? Double.compare(score, other.score)
          : Long.compare(other.pixel, pixel);
    }
  }

  private final List<PriorityQueue<Leader>> lists;
  private final int length;

  /** Starts so many empty lists, each of which keeps {@code length} pixels. */
  public Leaders(int count, int length) {
    lists = Stream.generate(PriorityQueue<Leader>::new).limit(count).toList();
    this.length = length;
  }

  /** For each of {@code count} scores, the {@code length} best nonzero pixels, best first. */
  public static List<List<Leader>> of(
      Blocks<PixelBlock> blocks, int count, int length, Scores scores) {
    return of(blocks, count, length, (long) count * length <= CARRIED, scores);
  }

  /**
   * For each score the best nonzero pixels, which bring their spectra along if they are to {@code
   * carry} them.
   */
  public static List<List<Leader>> of(
      Blocks<PixelBlock> blocks, int count, int length, boolean carry, Scores scores) {
    return blocks
        .aggregate(
            partition -> {
              Leaders leaders = new Leaders(count, length);
              partition.forEachRemaining(
                  block ->
                      leaders.add(
                          block,
                          scores.apply(block),
                          (list, p) -> carry ? block.spectrum(p) : NOT_FETCHED));
              return leaders;
            },
            Leaders::merge)
        .lists();
  }

  /** The lists, each with its best pixel first. */
  public List<List<Leader>> lists() {
    return lists.stream()
        .map(list -> list.stream().sorted(Comparator.reverseOrder()).toList())
        .toList();
  }

  /** The best nonzero pixel under one score, with its spectrum. */
  public static Optional<Leader> best(
      Blocks<PixelBlock> blocks, Blocks.Step<PixelBlock, double[]> score) {
    return of(blocks, 1, 1, block -> new double[][] {score.apply(block)}).get(0).stream()
        .findFirst();
  }

  /** By list, the leaders' spectra. */
  public static List<double[][]> spectra(Blocks<PixelBlock> blocks, List<List<Leader>> lists) {
    long[] missing =
        lists.stream()
            .flatMap(List::stream)
            .filter(leader -> leader.spectrum.length == 0)
            .mapToLong(Leader::pixel)
            .sorted()
            .distinct()
            .toArray();
    List<double[]> fetched = missing.length == 0 ? List.of() : spectraAt(blocks, missing);
    return lists.stream()
        .map(
            list ->
                list.stream()
                    .map(
                        leader ->
                            leader.spectrum.length > 0
                                ? leader.spectrum
                                : fetched.get(Arrays.binarySearch(missing, leader.pixel)))
                    .toArray(double[][]::new))
        .toList();
  }

  /** The spectra of some pixels, whose numbers rise. An invalid one is zero. */
  public static List<double[]> spectraAt(Blocks<PixelBlock> blocks, long[] pixels) {
    return blocks.aggregate(partition -> fetch(partition, pixels), Streams::append);
  }

  private static List<double[]> fetch(Iterator<PixelBlock> blocks, long[] pixels) {
    List<double[]> spectra = new ArrayList<>();
    blocks.forEachRemaining(
        block -> {
          int found = Arrays.binarySearch(pixels, block.firstPixel());
          for (int i = found < 0 ? ~found : found;
              i < pixels.length && pixels[i] < block.firstPixel() + block.pixels();
              i++) {
            spectra.add(block.spectrum((int) (pixels[i] - block.firstPixel())));
          }
        });
    return spectra;
  }

  /** Offers the pixels of a block, with one row of scores for each list. */
  public void add(PixelBlock block, double[][] scores, Values values) {
    for (int i = 0; i < scores.length; i++) {
      PriorityQueue<Leader> list = lists.get(i);
      for (int p = 0; p < block.pixels(); p++) {
        double bar = list.size() < length ? Double.NEGATIVE_INFINITY : list.element().score;
        if (scores[i][p] > bar && block.isNonzero(p)) {
          offer(list, new Leader(scores[i][p], block.firstPixel() + p, values.of(i, p)));
        }
      }
    }
  }

  private void offer(PriorityQueue<Leader> list, Leader leader) {
    list.add(leader);
    if (list.size() > length) {
      list.remove();
    }
  }

  /** Adds those of later pixels; returns this. */
  public Leaders merge(Leaders later) {
    for (int i = 0; i < lists.size(); i++) {
      for (Leader leader : later.lists.get(i)) {
        offer(lists.get(i), leader);
      }
    }
    return this;
  }
}
