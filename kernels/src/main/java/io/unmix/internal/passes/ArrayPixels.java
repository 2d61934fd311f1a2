package io.unmix.internal.passes;

import io.unmix.error.BadInputException;
import io.unmix.internal.bands.BandSet;
import io.unmix.internal.bands.Wavelengths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Pixels in this JVM's memory. */
public record ArrayPixels(Blocks<PixelBlock> blocks, long count, BandSet bandSet)
    implements Pixels {
  private static final int BLOCK_PIXELS = 1024;
  private static final int MOST_PARTITIONS = 32;

  /** Copies one spectrum per row. */
  public static ArrayPixels of(double[][] rows) {
    return of(rows, Wavelengths.NONE);
  }

  /** Copies one spectrum per row, and records the wavelengths of the bands. */
  public static ArrayPixels of(double[][] rows, Wavelengths wavelengths) {
    int blocks = (rows.length - 1) / BLOCK_PIXELS + 1;
    int perPartition = (blocks - 1) / MOST_PARTITIONS + 1;
    List<List<PixelBlock>> partitions = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      if (block % perPartition == 0) {
        partitions.add(new ArrayList<>());
      }
      int first = block * BLOCK_PIXELS;
      partitions
          .get(partitions.size() - 1)
          .add(
              PixelBlock.of(
                  first,
                  Arrays.copyOfRange(rows, first, Math.min(rows.length, first + BLOCK_PIXELS))));
    }
    return new ArrayPixels(
        LocalBlocks.of(partitions),
        rows.length,
        BandSet.all("the array of pixels", rows[0].length, wavelengths));
  }

  @Override
  public BadInputException refuse(String cause) {
    return new BadInputException(cause);
  }
}
