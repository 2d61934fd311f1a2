package io.unmix.internal.scene;

import io.unmix.internal.model.ModelJson;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.storage.Location;

/** Sizes past which a file is refused before anything is allocated for it. */
public final class Limits {
  public static final int HEADER_BYTES = 16 << 20;
  public static final int TEXT_BYTES = 128 << 20;
  public static final int CHUNK_BYTES = 1 << 30;
  public static final int BANDS = ModelJson.MOST_BANDS;
  public static final int LIBRARY_SPECTRA = ModelJson.MOST_SPECTRA;
  public static final int RANK = ExtractionOptions.MOST_MATERIALS;
  public static final int FEATURES = 1_000_000;
  public static final int VERTICES = 20_000_000;
  public static final long PIXELS = 1L << 38;

  private Limits() {}

  /** Refuses an image whose dimensions are not positive or are past the limits. */
  public static void checkShape(Location file, long lines, long samples, long bands) {
    String shape = lines + " lines x " + samples + " samples x " + bands + " bands";
    if (lines < 1 || samples < 1 || bands < 1) {
      throw file.refuse("an image of " + shape + " is empty");
    }
    if (bands > BANDS) {
      throw file.refuse(shape + " is past the limit of " + BANDS + " bands");
    }
    if (Math.max(lines, samples) > Integer.MAX_VALUE || lines * samples > PIXELS) {
      throw file.refuse(shape + " is past the limit of 2^31 - 1 a side and 2^38 pixels");
    }
  }

  /** The most bytes that a codec may make of so many, which can be more than it was given. */
  public static int compressedBytes(int length) {
    return length + length / 2 + 4096;
  }

  /** Refuses a piece of a file that must be decoded at once and is past the limit or the heap. */
  public static void checkChunk(Location file, double bytes, String what) {
    String size = what + " of " + (long) (bytes / (1 << 20)) + " MiB must be decoded at once";
    if (bytes > CHUNK_BYTES) {
      throw file.refuse(size + ", which is past the limit of 1 GiB. Save it in smaller pieces");
    }
    if (bytes > Runtime.getRuntime().maxMemory() / 3.0) {
      throw file.refuse(
          size
              + " and needs three times that of heap. Raise UNMIX_MEMORY or spark.executor.memory");
    }
  }
}
