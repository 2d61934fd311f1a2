package io.unmix.internal.verdict;

import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.abundance.BlockSample;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.abundance.Cover;
import io.unmix.internal.stage.abundance.Tally;
import io.unmix.internal.stage.abundance.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The final pass draws its sample before it knows how many pixels are valid. Where a mask or fill
 * has left too few in that sample, another pass draws one from the valid pixels alone.
 */
public final class SecondSample {
  /** A sample is drawn again if it is this many times smaller than it could be. */
  private static final int THIN = 4;

  private SecondSample() {}

  /** The fit itself if its sample is large enough. */
  public static FinishedFit ifNeeded(FinishedFit finished) {
    Totals totals = finished.tally().totals();
    long valid = totals.validPixels() + totals.unmodelled();
    long stretch = BlockSample.stretch(valid, finished.pixels().bands());
    if ((long) THIN * finished.tally().sample().size() >= totals.validPixels() / stretch
        && !finished.tally().sample().isEmpty()) {
      return finished;
    }
    List<Tally.Pixel> drawn =
        finished
            .pixels()
            .blocks()
            .aggregate(
                blocks -> {
                  List<Tally.Pixel> some = new ArrayList<>();
                  blocks.forEachRemaining(
                      block -> {
                        for (int place : BlockSample.places(block, stretch)) {
                          some.add(
                              new Tally.Pixel(
                                  block.firstPixel() + place,
                                  block.spectrum(place),
                                  new double[0]));
                        }
                      });
                  return some;
                },
                Streams::append);
    return drawn.isEmpty()
        ? finished
        : new FinishedFit(
            finished.model(),
            finished.mapped(),
            finished.pixels(),
            solved(new Tally(totals, drawn), finished),
            finished.reports(),
            finished.settings());
  }

  /** Gives the pixels their abundances by class, without any limit on their materials. */
  private static Tally solved(Tally unsolved, FinishedFit finished) {
    Endmembers endmembers = finished.model().endmembers();
    Dictionary dictionary =
        Dictionary.of(endmembers.spectra(), finished.settings().get(AbundanceOptions.SUM_TO_ONE));
    Abundances abundances =
        Cover.of(dictionary, finished.settings())
            .solve(dictionary, dictionary.correlate(unsolved.spectra()));
    Classes classes = endmembers.summed();
    List<int[]> members = IntStream.range(0, classes.size()).mapToObj(classes::of).toList();
    List<Tally.Pixel> sample = new ArrayList<>();
    for (Tally.Pixel pixel : unsolved.sample()) {
      double[] single = abundances.pixel(sample.size());
      double[] summed =
          members.stream()
              .mapToDouble(own -> Arrays.stream(own).mapToDouble(j -> single[j]).sum())
              .toArray();
      sample.add(new Tally.Pixel(pixel.number(), pixel.spectrum(), summed));
    }
    return new Tally(unsolved.totals(), sample);
  }
}
