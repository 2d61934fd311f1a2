package io.unmix.internal.stage.screening;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Ledger;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.PixelView;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.text.Words;
import java.util.Arrays;

/** An image as the extractors see it: without its defects. */
public final class ScreenedPixels implements PixelView {
  private final Pixels image;
  private final Screen screen;

  private final Sample sample;
  private final Defects inSample = new Defects();
  private final Ledger<Defects> ledger;
  private final Ledger<Defects> inShare;

  /**
   * What the screen did.
   *
   * @param noiseBands those of the image's bands, counted from 1, that are zero in the endmembers
   * @param excludedPixels those that were saturated
   * @param repairedPixels those with a spike or a faulty detector element
   */
  public record Findings(int[] noiseBands, long excludedPixels, long repairedPixels) {}

  /** Learns the defects from a sample of the image, with or without saturation. */
  public ScreenedPixels(Pixels image, Sample raw, boolean clips) {
    this.image = image;
    ledger = image.blocks().ledger();
    inShare = image.blocks().ledger();
    Screen first = Screen.of(raw.rows(), new int[0], clips);
    int[] noise =
        image.bandsNamed()
            ? new int[0]
            : NoiseBands.in(
                first.apply(
                    Spectra.scattered(raw.rows(), NoiseBands.MEASURED_PIXELS), new Defects()));
    Screen learned = noise.length == 0 ? first : Screen.of(raw.rows(), noise, clips);
    screen = learned.beyond(raw);
    double[][] rows = learned.apply(raw.rows(), inSample);

    sample = new Sample(rows, raw.population() * rows.length / raw.rows().length);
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
    return screened(image.blocks(), screen, ledger);
  }

  @Override
  public Blocks<PixelBlock> every(int stride) {
    return screened(image.every(stride), screen, inShare);
  }

  /** Whether the sample, or a pass over a share of the pixels, holds a defective one. */
  public boolean metDefects() {
    Defects met = inShare.entries().stream().reduce(inSample, Defects::plus);
    return met.saturated + met.repaired > 0;
  }

  private static Blocks<PixelBlock> screened(
      Blocks<PixelBlock> blocks, Screen screen, Ledger<Defects> ledger) {
    return blocks.mapPartitions(
        partition -> {
          Defects met = new Defects();
          return ledger.keeping(
              met, partition, PixelBlock::firstPixel, block -> screen.apply(block, met));
        });
  }

  @Override
  public Pixels source() {
    return image;
  }

  /**
   * Tells of noise bands, naming the option that ends the screen, and counts the other defects met
   * so far.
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

    return new Findings(
        Arrays.stream(noise).map(band -> band + 1).toArray(), met.saturated, met.repaired);
  }
}
