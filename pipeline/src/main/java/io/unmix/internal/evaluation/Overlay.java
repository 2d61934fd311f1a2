package io.unmix.internal.evaluation;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.LocalBlocks;
import io.unmix.internal.scene.Region;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A reference laid on an image: the places at which both have values, window by window. The windows
 * follow from the files alone, so sums over them are the same on any number of cores.
 */
public record Overlay(List<Window> windows) implements Serializable {
  private static final int MOST_WINDOWS = 64;

  /** A run of this many places is small for any number of classes. */
  static final int RUN_PLACES = 256;

  /** The values of a run stay in the processor's cache. */
  private static final int RUN_VALUES = 1 << 14;

  /** Hands over its places, in runs that are not empty. It can be read again. */
  public interface Window extends Serializable {
    void read(Consumer<Pairs> taker) throws IOException;
  }

  /** Takes the runs of one window, and then what was taken from the windows after it. */
  public interface Sums<T> extends Consumer<Pairs> {
    /** Returns this. */
    T merge(T later);
  }

  /** Goes through the windows on all cores, each with sums of its own. */
  public <T extends Sums<T>> T gather(Supplier<T> empty) {
    if (windows.isEmpty()) {
      return empty.get();
    }
    return LocalBlocks.of(windows.stream().map(List::of).toList())
        .aggregate(
            own -> {
              T sums = empty.get();
              own.next().read(sums);
              return sums;
            },
            Sums::merge);
  }

  /**
   * The pixels of a rectangle of an image.
   *
   * @param chunkLines the lines that are stored together, which one window should read
   */
  static Overlay ofPixels(Region box, PixelValues truth, PixelValues image, int chunkLines) {
    int height = (box.lines() / MOST_WINDOWS / chunkLines + 1) * chunkLines;
    int end = box.line() + box.lines();
    List<Window> windows = new ArrayList<>();
    for (int line = box.line(); line < end; line += height - line % height) {
      int lines = Math.min(height - line % height, end - line);
      Region window = new Region(line, lines, box.sample(), box.samples());
      windows.add(taker -> read(window, truth, image, taker));
    }
    return new Overlay(windows);
  }

  private static void read(
      Region window, PixelValues truth, PixelValues image, Consumer<Pairs> taker)
      throws IOException {
    int run = 1 + RUN_VALUES / (truth.size() + image.size());
    double[][] fractions = new double[truth.size()][run];
    double[][] values = new double[image.size()][run];
    int endLine = window.line() + window.lines();
    int endSample = window.sample() + window.samples();
    try (PixelValues.Reader known = truth.open(endLine);
        PixelValues.Reader seen = image.open(endLine)) {
      for (int line = window.line(); line < endLine; line++) {
        for (int sample = window.sample(); sample < endSample; sample += run) {
          int count = Math.min(run, endSample - sample);
          known.read(line, sample, count, fractions);
          // An image need not be read where nothing is known.
          if (hasAny(fractions[0], count)) {
            seen.read(line, sample, count, values);
            hand(new Pairs((long) line << 32 | sample, count, fractions, values), taker);
          }
        }
      }
    }
  }

  private static boolean hasAny(double[] plane, int count) {
    int p = 0;
    while (p < count && Double.isNaN(plane[p])) {
      p++;
    }
    return p < count;
  }

  /** Hands over the places of a run that are not marked as missing, if there are any. */
  static void hand(Pairs run, Consumer<Pairs> taker) {
    Pairs kept = run.withoutMissing();
    if (kept.count() > 0) {
      taker.accept(kept);
    }
  }

  /** Single places, each with a row of fractions and one of values. */
  static Overlay ofRows(List<double[]> truths, List<double[]> values) {
    Window all =
        taker -> {
          for (int first = 0; first < truths.size(); first += RUN_PLACES) {
            int end = Math.min(truths.size(), first + RUN_PLACES);
            taker.accept(
                new Pairs(
                    -1L - first,
                    end - first,
                    Spectra.transpose(truths.subList(first, end).toArray(double[][]::new)),
                    Spectra.transpose(values.subList(first, end).toArray(double[][]::new))));
          }
        };
    return new Overlay(List.of(all));
  }

  /** The same places with the two sides exchanged. */
  Overlay swapped() {
    return new Overlay(windows.stream().map(Overlay::swapped).toList());
  }

  private static Window swapped(Window window) {
    return taker ->
        window.read(
            run -> taker.accept(new Pairs(run.id(), run.count(), run.values(), run.truth())));
  }
}
