package io.unmix.internal.screening;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import io.unmix.internal.bands.BandSet;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.Blocks;
import io.unmix.internal.passes.Ledger;
import io.unmix.internal.passes.PixelBlock;
import io.unmix.internal.passes.Pixels;
import io.unmix.internal.passes.Sample;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.passes.Words;
import java.util.Arrays;
import java.util.Optional;

/** An image as the extractors see it: without its defects. The abundances still see all of it. */
public final class ScreenedPixels implements Pixels {
  private final Pixels image;
  private final Screen screen;
  private final Optional<Shadows> shadows;
  private final Sample sample;
  private final Defects inSample = new Defects();
  private final Ledger<Defects> ledger;

  /**
   * What the screen did.
   *
   * @param noiseBands those of the image's bands, counted from 1, that are zero in the endmembers
   * @param excludedPixels those that were saturated or held fill values
   * @param repairedPixels those with a faulty detector element
   */
  public record Findings(int[] noiseBands, long excludedPixels, long repairedPixels) {}

  /** Learns the defects from a sample of the image. */
  public ScreenedPixels(Pixels image, Sample raw) {
    this.image = image;
    ledger = image.blocks().ledger();
    Screen first = Screen.of(raw.rows(), new int[0]);
    int[] noise =
        image.bandsNamed()
            ? new int[0]
            : NoiseBands.in(
                first.apply(
                    Quantiles.scattered(raw.rows(), NoiseBands.MEASURED_PIXELS), new Defects()));
    screen = noise.length == 0 ? first : Screen.of(raw.rows(), noise);
    double[][] rows = screen.apply(raw.rows(), inSample);
    shadows = Shadows.in(rows);
    sample =
        new Sample(
            shadows.map(found -> found.apply(rows)).orElse(rows),
            raw.population() * rows.length / raw.rows().length);
  }

  /** The places of the bands that hold only noise, which are zero here. */
  public int[] silenced() {
    return screen.noiseBands();
  }

  /** The sample without its defects. */
  public Sample sample() {
    return sample;
  }

  @Override
  public Blocks<PixelBlock> blocks() {
    Blocks<PixelBlock> cleaned = screened(image.blocks(), screen, ledger);
    return shadows.map(found -> cleaned.<PixelBlock>map(found::apply)).orElse(cleaned);
  }

  private static Blocks<PixelBlock> screened(
      Blocks<PixelBlock> blocks, Screen screen, Ledger<Defects> ledger) {
    return blocks.mapPartitions(
        partition -> {
          Defects met = new Defects();
          long[] first = {-1};
          return Streams.map(
              partition,
              block -> {
                if (first[0] < 0) {
                  first[0] = block.firstPixel();
                  ledger.enter(first[0], met);
                }
                return screen.apply(block, met);
              });
        });
  }

  @Override
  public long count() {
    return image.count();
  }

  @Override
  public BandSet bandSet() {
    return image.bandSet();
  }

  @Override
  public int parallelism() {
    return image.parallelism();
  }

  @Override
  public BadInputException refuse(String cause) {
    return image.refuse(cause);
  }

  /**
   * Gives one notice for each kind of defect met so far, naming the option that ends the screen.
   */
  public Findings report(Settings settings, Option<?> off, Stages stages) {
    Defects met = ledger.entries().stream().reduce(Defects::plus).orElse(inSample);
    int[] noise = image.numbersOf(screen.noiseBands());
    if (noise.length > 0) {
      stages.notice(
          Notice.note(
              "noise-bands",
              settings.message(
                  "Leaving out %d band(s) that hold only noise: %s. %s keeps them%s.",
                  noise.length, Words.ranges(noise), off, image.namingHint())));
    }
    if (shadows.isPresent()) {
      stages.notice(
          Notice.note(
              "shadows",
              settings.message(
                  "Pixels in deep shadow shape the endmembers as if they were lit. %s takes them as they are.",
                  off)));
    }
    if (met.filled > 0) {
      stages.notice(
          Notice.note(
              "fill",
              settings.message(
                  "%d pixel(s) hold fill values and do not shape the endmembers. %s lets them.",
                  met.filled, off)));
    }
    if (met.saturated > 0) {
      stages.notice(
          Notice.warning(
              "saturated",
              settings.message(
                  "%d pixel(s) are saturated and do not shape the endmembers; their abundances are not to be trusted. %s lets them count.",
                  met.saturated, off)));
    }
    if (met.repaired > 0) {
      stages.notice(
          Notice.note(
              "dead-elements",
              settings.message(
                  "%d pixel(s) have a dead or hot detector element in band(s) %s. The endmembers rest on the neighbouring bands there, and the abundances on the values as they are. %s takes them as measured.",
                  met.repaired,
                  Words.ranges(image.numbersOf(met.faultyBands.stream().toArray())),
                  off)));
    }
    return new Findings(
        Arrays.stream(noise).map(band -> band + 1).toArray(),
        met.filled + met.saturated,
        met.repaired);
  }
}
