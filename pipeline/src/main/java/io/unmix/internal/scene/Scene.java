package io.unmix.internal.scene;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.stage.screening.Fill;
import java.io.IOException;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An image with the bands and pixels to use. Its blocks and partitions depend on its size alone, so
 * that sums come out the same on any number of cores.
 *
 * @param bands the used bands, counted from 0
 * @param noData the stored number that marks a missing value; NaN if there is none
 * @param mask a one-band image that is zero where pixels are to be left out
 * @param choices what the user has left to Unmix
 */
public record Scene(
    Raster raster, int[] bands, double noData, @Nullable Raster mask, Choices choices)
    implements Serializable {

  private static final int MIN_PARTITION_BLOCKS = 2;
  private static final int MAX_PARTITION_BLOCKS = 128;
  private static final int PREFERRED_PARTITIONS = 16;
  private static final long SMALL_IMAGE_VALUES = 1 << 23;

  /** A row of chunks up to this size is one partition. It holds 256 lines of a Landsat scene. */
  public static final long MAX_CHUNK_PARTITION_PIXELS = 1 << 21;

  /**
   * What may be left out without being told to.
   *
   * @param dropNoise whether a search for endmembers may leave out bands of noise
   * @param dropGaps whether a band may be left out for its gaps
   */
  public record Choices(Fill fill, boolean dropNoise, boolean dropGaps) implements Serializable {
    /** From whether pixels with a customary fill value are invalid, and bands may be left out. */
    public Choices(boolean guessFill, boolean dropBands) {
      this(Fill.of(guessFill), dropBands, dropBands);
    }
  }

  /** The whole image, less the bands that the file marks as bad. */
  public static Scene of(Raster raster) {
    Calibration calibration = raster.info().calibration();
    int[] good =
        IntStream.range(0, raster.info().bands()).filter(b -> calibration.good()[b]).toArray();
    return new Scene(raster, good, calibration.noData(), null, new Choices(false, true));
  }

  /** What the file says about the image. */
  public ImageInfo info() {
    return raster.info();
  }

  /** This scene with other bands. */
  public Scene withBands(int[] newBands) {
    return new Scene(raster, newBands, noData, mask, choices);
  }

  /** This scene with other fill values. */
  public Scene with(Fill fill) {
    return new Scene(
        raster, bands, noData, mask, new Choices(fill, choices.dropNoise, choices.dropGaps));
  }

  /** This scene as one of transmitted light, in which white is no fill. */
  public Scene transmitting() {
    return with(choices.fill.transmitting());
  }

  /** This scene with bands that stay, whatever their gaps cost. */
  public Scene keepingBands() {
    return new Scene(
        raster, bands, noData, mask, new Choices(choices.fill, choices.dropNoise, false));
  }

  /** The used bands with their wavelengths and names, as spectra are matched with them. */
  public BandSet bandSet() {
    return new BandSet(
        info().file().name(), info().bands(), bands, info().wavelengths(), info().bandNames());
  }

  /** The wavelengths of the used bands. */
  public Wavelengths wavelengths() {
    return info().wavelengths().select(bands);
  }

  /** The pixels in each block but the last. */
  public int blockPixels() {
    return Pixels.runLength(info().bands());
  }

  /** The blocks in a partition, unless the file's chunks suggest another size. */
  public int usualPartitionBlocks() {
    long blocks = (info().pixels() - 1) / blockPixels() / PREFERRED_PARTITIONS + 1;
    return (int) Math.max(MIN_PARTITION_BLOCKS, Math.min(MAX_PARTITION_BLOCKS, blocks));
  }

  /** The pixels in each partition but the last. */
  public long partitionPixels() {
    long pixels = (long) blockPixels() * usualPartitionBlocks();
    // Partitions inside one row of chunks would each decode all of it.
    long chunk = (long) raster.partitionLines() * info().samples();
    boolean large = info().pixels() * info().bands() > SMALL_IMAGE_VALUES;
    if (!large || raster.partitionLines() == 1) {
      return pixels;
    }
    // And two partitions that meet inside one would both read it.
    return chunk > pixels ? Math.min(chunk, MAX_CHUNK_PARTITION_PIXELS) : pixels / chunk * chunk;
  }

  /** The number of partitions. */
  public int partitions() {
    return (int) ((info().pixels() - 1) / partitionPixels() + 1);
  }

  /** Opens one partition. */
  public BlockReader read(int partition) throws IOException {
    return read(partition, 1);
  }

  /**
   * Opens some pixels and at least so many on either side, in blocks of which one starts at the
   * first.
   */
  public BlockReader readAround(long first, long end, long halo) throws IOException {
    long before = (halo + blockPixels() - 1) / blockPixels() * blockPixels();
    return new BlockReader(
        this, Math.max(0, first - before), Math.min(info().pixels(), end + halo), first, end);
  }

  /** Opens the pixels before some end for {@link BlockReader#at}. */
  public BlockReader readAnywhere(long end) throws IOException {
    // Any stride but 1 tells the reader that it will skip pixels.
    return new BlockReader(this, 0, end, 2);
  }

  /** Whether any block of a partition is among every {@code stride}th of the scene. */
  public boolean holdsAny(int partition, int stride) {
    long first = partition * partitionPixels();
    return chosenFrom(first, stride) < Math.min(info().pixels(), first + partitionPixels());
  }

  /**
   * The next pixel to read. A stride counts blocks from the image's start, whatever its partitions.
   */
  long chosenFrom(long pixel, int stride) {
    long block = pixel / blockPixels();
    return Math.max(pixel, (block + Math.floorMod(stride / 2 - block, stride)) * blockPixels());
  }

  /** Opens those blocks of a partition that are among every {@code stride}th of the scene. */
  public BlockReader read(int partition, int stride) throws IOException {
    long first = partition * partitionPixels();
    return new BlockReader(
        this, first, Math.min(info().pixels(), first + partitionPixels()), stride);
  }
}
