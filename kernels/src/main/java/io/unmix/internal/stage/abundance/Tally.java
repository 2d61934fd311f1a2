package io.unmix.internal.stage.abundance;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** What the final pass tells the driver: sums over all pixels, and a sample with its solutions. */
public record Tally(Totals totals, List<Pixel> sample) implements Serializable {
  public static final Tally ZERO = new Tally(Totals.ZERO, List.of());

  /**
   * One sampled pixel.
   *
   * @param abundances as the maps show them
   */
  public record Pixel(long number, double[] spectrum, double[] abundances)
      implements Serializable {}

  /** That of one block. */
  public static Tally of(SolvedBlock block) {
    BlockSample sample = block.sample();
    int[] places = sample.places();
    return new Tally(
        block.totals(),
        IntStream.range(0, places.length)
            .mapToObj(
                i ->
                    new Pixel(
                        block.firstPixel() + places[i],
                        sample.spectra()[i],
                        block.abundances().pixel(places[i])))
            .toList());
  }

  /** This and that of later pixels. */
  public Tally plus(Tally later) {
    List<Pixel> both = new ArrayList<>(sample);
    both.addAll(later.sample);
    return new Tally(totals.plus(later.totals), both);
  }

  /** The sample's spectra, one per row. */
  public double[][] spectra() {
    return sample.stream().map(Pixel::spectrum).toArray(double[][]::new);
  }
}
