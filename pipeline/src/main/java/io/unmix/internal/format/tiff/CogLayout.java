package io.unmix.internal.format.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.unmix.internal.scene.SampleType;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The layout of a Cloud-Optimized GeoTIFF: the descriptions of the image and its overviews, and
 * then their tiles from the smallest overview to the image.
 *
 * @param colours by value from 0 on, as 0xRRGGBB; none unless it is a map of classes
 */
public record CogLayout(
    int lines,
    int samples,
    List<String> bands,
    SampleType type,
    double noData,
    int[] colours,
    TileCodec codec)
    implements Serializable {
  private static final int SIDE = 256;

  private static final int PALETTE = 3;

  /** What a row of tiles may hold, in values. */
  private static final long ROW_VALUES = 1 << 24;

  /**
   * The side of a tile. It is smaller for a map so wide that a task could not hold a row of them.
   */
  public int side() {
    return (int)
        Math.max(
            16, Math.min(SIDE, Long.highestOneBit(ROW_VALUES / ((long) samples * bands.size()))));
  }

  /** The image and its overviews, of which the last fits into an ordinary tile. */
  public int levels() {
    return 1 + Integer.SIZE - Integer.numberOfLeadingZeros((Math.max(lines, samples) - 1) / SIDE);
  }

  /** The lines at a level; each halves the one before. */
  public int lines(int level) {
    return ((lines - 1) >> level) + 1;
  }

  /** The samples at a level. */
  public int samples(int level) {
    return ((samples - 1) >> level) + 1;
  }

  /** Compresses a tile, whose values come pixel after pixel. */
  public byte[] compress(float[] tile) {
    return codec.encode(tile, side(), type);
  }

  /**
   * What precedes the tiles.
   *
   * @param lengths by level, those of its tiles
   * @param statistics for each band, in GDAL's terms
   */
  public byte[] header(
      List<long[]> lengths,
      List<Map<String, Double>> statistics,
      Map<Integer, Serializable> georeference) {
    boolean big =
        lengths.stream().flatMapToLong(Arrays::stream).sum() > TiffDirectory.LARGEST_CLASSIC;
    List<long[]> offsets = lengths.stream().map(long[]::clone).toList();
    List<TiffDirectory> images = new ArrayList<>();
    for (int level = 0; level < levels(); level++) {
      Map<Integer, Serializable> fields =
          TiffDirectory.describing(lines(level), samples(level), bands.size(), type, noData);
      fields.putAll(level == 0 ? georeference : Map.of(TIFF.TAG_SUBFILE_TYPE, new long[] {1}));
      fields.put(TIFF.TAG_COMPRESSION, new int[] {codec.code});
      if (type == SampleType.FLOAT32) {
        fields.put(TIFF.TAG_PREDICTOR, new int[] {TileCodec.FLOAT_PREDICTOR});
      }
      fields.put(TIFF.TAG_TILE_WIDTH, new int[] {side()});
      fields.put(TIFF.TAG_TILE_HEIGTH, new int[] {side()});
      fields.put(TIFF.TAG_TILE_OFFSETS, offsets.get(level));
      fields.put(TIFF.TAG_TILE_BYTE_COUNTS, lengths.get(level));
      if (colours.length > 0) {
        int entries = 1 << (Byte.SIZE * type.bytes());
        fields.put(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, new int[] {PALETTE});
        fields.put(
            TIFF.TAG_COLOR_MAP,
            IntStream.range(0, 3 * entries)
                .map(
                    i ->
                        i % entries < colours.length
                            ? 257 * (colours[i % entries] >> (16 - 8 * (i / entries)) & 255)
                            : 0)
                .toArray());
      }
      images.add(new TiffDirectory(fields, big));
    }
    images.get(0).fields().put(GdalMetadata.TAG, GdalMetadata.describing(bands, statistics));
    long at = TiffDirectory.header(images).length;
    for (int level = levels() - 1; level >= 0; level--) {
      for (int tile = 0; tile < lengths.get(level).length; tile++) {
        offsets.get(level)[tile] = at;
        at += lengths.get(level)[tile];
      }
    }
    return TiffDirectory.header(images);
  }
}
