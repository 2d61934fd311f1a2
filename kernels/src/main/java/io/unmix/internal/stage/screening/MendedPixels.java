package io.unmix.internal.stage.screening;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Ledger;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.PixelView;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Sample;
import io.unmix.internal.stage.progress.Stages;
import io.unmix.internal.text.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An image as the maps see it. A saturated pixel is invalid, and a defective value is replaced by
 * what the pixel's other bands give.
 */
public final class MendedPixels implements PixelView {
  private static final int NAMED_BANDS = 16;

  private final Pixels image;
  private final Mender mender;
  private final Consumer<Defects> report;

  /** What the executors need of it. */
  public static final class Mender implements Serializable {
    private static final long serialVersionUID = 1;

    private final @Nullable Screen screen;
    private final @Nullable SpanScreen span;
    private final Ledger<Defects> ledger;

    private Mender(@Nullable Screen screen, @Nullable SpanScreen span, Ledger<Defects> ledger) {
      this.screen = screen;
      this.span = span;
      this.ledger = ledger;
    }

    /** Mends blocks, and counts the defects of those that start from one pixel up to another. */
    public Iterator<PixelBlock> apply(Iterator<PixelBlock> blocks, long first, long end) {
      Defects met = new Defects();
      return ledger.keeping(
          met,
          blocks,
          block -> Math.max(first, block.firstPixel()),
          block ->
              apply(
                  block,
                  block.firstPixel() >= first && block.firstPixel() < end ? met : new Defects()));
    }

    private PixelBlock apply(PixelBlock block, Defects met) {
      if (span == null) {
        return screen == null ? block : screen.apply(block, met);
      }
      // A flat top that the endmembers fit is a material's own, or too slight to matter.
      return screen == null
          ? span.apply(block, met, pixel -> false)
          : span.apply(screen.repair(block, met), met, screen.saturation()::clips);
    }
  }

  /**
   * Mends an image.
   *
   * @param sample to learn its defects from, if it is known to have some
   * @param clips whether saturation is looked for there
   * @param off the option that keeps the defects, as the user writes it
   */
  public MendedPixels(
      Pixels image,
      Optional<Sample> sample,
      Optional<SpanScreen> span,
      boolean clips,
      String off,
      Stages stages) {
    this.image = image;
    mender =
        new Mender(
            sample.map(raw -> Screen.of(raw.rows(), new int[0], clips).beyond(raw)).orElse(null),
            span.orElse(null),
            image.blocks().ledger());
    report = met -> notices(met, image, off).forEach(stages::notice);
  }

  private static List<Notice> notices(Defects met, Pixels image, String off) {
    List<Notice> notices = new ArrayList<>();
    if (met.saturated > 0) {
      notices.add(
          Notice.note(
              "saturated",
              met.saturated + " pixel(s) are saturated, and are invalid. " + off + " maps them."));
    }
    if (met.repaired > 0) {
      notices.add(
          Notice.note(
              "spikes",
              met.repaired
                  + " pixel(s) have a spike or a faulty detector element in "
                  + (met.faultyBands.cardinality() > NAMED_BANDS
                      ? "some of " + met.faultyBands.cardinality() + " bands"
                      : "band(s) "
                          + Words.ranges(image.numbersOf(met.faultyBands.stream().toArray())))
                  + ", and are fitted without those values. "
                  + off
                  + " takes them as measured."));
    }
    return notices;
  }

  /** The pixels as they were measured. */
  public Pixels measured() {
    return image;
  }

  /** What looks for defects beside the endmembers, if anything does. */
  public Optional<SpanScreen> span() {
    return Optional.ofNullable(mender.span);
  }

  /** What mends them, for a pass that reads them in its own way. */
  public Mender mender() {
    return mender;
  }

  @Override
  public Blocks<PixelBlock> blocks() {
    Mender own = mender;
    return image.blocks().mapPartitions(blocks -> own.apply(blocks, 0, Long.MAX_VALUE));
  }

  @Override
  public Blocks<PixelBlock> every(int stride) {
    Mender own = mender;
    return image.every(stride).map(block -> own.apply(block, new Defects()));
  }

  /** Tells the user of the defects that the latest pass over all pixels has met. */
  public void noticeDefects() {
    mender.ledger.entries().stream().reduce(Defects::plus).ifPresent(report);
  }

  @Override
  public Pixels source() {
    return image;
  }
}
