package io.unmix.internal.stage.screening;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Extremes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Ledger;
import io.unmix.internal.math.pixels.LocalBlocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.WideValues;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.Spelling;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Pixels that a program gives as rows of numbers.
 *
 * @param places those of the used bands in a row
 * @param noData the number that marks a missing value, or NaN
 */
public record RowPixels(Source source, int[] places, Fill fill, double noData, Ledger<Gaps> gaps)
    implements Measurements {
  /**
   * The rows.
   *
   * @param prefix begins a refusal
   */
  public record Source(
      Blocks<Rows> blocks, long count, BandSet bands, int parallelism, String prefix) {}

  /** Consecutive rows as one plane per band, with the extremes that every pass needs. */
  public record Rows(long first, double[][] planes, double[] low, double[] high)
      implements Serializable {
    /** Copies rows, of which the first has a given number. */
    public static Rows of(long first, double[][] rows) {
      double[][] planes = Spectra.transpose(rows);
      Extremes extremes = Extremes.of(planes, rows.length);
      return new Rows(first, planes, extremes.low(), extremes.high());
    }

    /** These rows under another number. */
    public Rows numbered(long number) {
      return new Rows(number, planes, low, high);
    }

    /** The number of rows. */
    public int pixels() {
      return low.length;
    }

    /** Their pixels on some of the bands. */
    public PixelBlock checked(Validity validity, int[] places) {
      double[][] used = Spectra.select(planes, places);
      boolean[] valid = new boolean[pixels()];
      Arrays.fill(valid, true);
      validity.check(
          used.length == planes.length ? new Extremes(low, high) : Extremes.of(used, pixels()),
          p -> Spectra.column(used, p),
          valid);
      return new PixelBlock(first, new WideValues(used), valid);
    }
  }

  /**
   * Under the option {@link Fill#NODATA}.
   *
   * @param judged whether a reader has set the fill aside already
   */
  public static RowPixels of(Source source, Settings settings, boolean judged) {
    return new RowPixels(
        source,
        IntStream.range(0, source.bands.used().length).toArray(),
        Fill.of(!judged && !settings.has(Fill.NODATA)),
        settings.find(Fill.NODATA).orElse(Double.NaN),
        source.blocks.ledger());
  }

  /** Copies one spectrum per row. */
  public static RowPixels of(double[][] rows, Wavelengths wavelengths, Settings settings) {
    return of(
        new Source(
            LocalBlocks.ofRows(rows, Rows::of),
            rows.length,
            BandSet.all("the array of pixels", rows[0].length, wavelengths),
            Runtime.getRuntime().availableProcessors(),
            "the array of pixels: "),
        settings,
        false);
  }

  @Override
  public Blocks<PixelBlock> blocks() {
    return checked(source.blocks, places, fill, Validity.Declared.marking(noData), gaps);
  }

  private static Blocks<PixelBlock> checked(
      Blocks<Rows> blocks, int[] places, Fill fill, Validity.Declared declared, Ledger<Gaps> gaps) {
    return blocks.mapPartitions(
        partition -> {
          Validity validity = new Validity(fill, declared, places.length);
          return gaps.keeping(
              validity.gaps(), partition, Rows::first, rows -> rows.checked(validity, places));
        });
  }

  @Override
  public RowPixels read(Fill other, int[] bands) {
    return new RowPixels(
        source, source.bands.placesOf(bands), other, noData, source.blocks.ledger());
  }

  @Override
  public RowPixels on(int[] bands) {
    return read(fill, bands);
  }

  @Override
  public long count() {
    return source.count;
  }

  @Override
  public BandSet bandSet() {
    return source.bands.using(Arrays.stream(places).map(i -> source.bands.used()[i]).toArray());
  }

  @Override
  public int parallelism() {
    return source.parallelism;
  }

  @Override
  public Spelling spelling() {
    return Spelling.NAMES;
  }

  @Override
  public BadInputException refuse(String cause) {
    return new BadInputException(source.prefix + cause);
  }
}
