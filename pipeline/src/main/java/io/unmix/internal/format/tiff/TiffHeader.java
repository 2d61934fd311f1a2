package io.unmix.internal.format.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.unmix.internal.scene.SampleType;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * What precedes the pixels in an uncompressed float32 GeoTIFF. All of it is known in advance, so
 * the file is written in one go, as HDFS demands.
 */
public final class TiffHeader {
  private static final int STRIP_BYTES = 1 << 18;
  private static final int MOST_STRIPS = 1 << 16;

  private TiffHeader() {}

  /** The bytes. They start a BigTIFF if the image nears 4 GB. */
  public static byte[] of(
      int lines,
      int samples,
      List<String> bands,
      double noData,
      Map<Integer, Serializable> georeference) {
    long lineBytes = (long) samples * bands.size() * Float.BYTES;
    long rows = Math.min(lines, Math.max(STRIP_BYTES / lineBytes, lines / MOST_STRIPS + 1));
    long stripBytes = rows * lineBytes;
    long[] offsets = new long[(int) ((lines - 1) / rows + 1)];
    long[] lengths = new long[offsets.length];
    Arrays.setAll(lengths, i -> Math.min(stripBytes, lines * lineBytes - i * stripBytes));
    Map<Integer, Serializable> fields =
        TiffDirectory.describing(lines, samples, bands.size(), SampleType.FLOAT32, noData);
    fields.putAll(georeference);
    fields.put(TIFF.TAG_COMPRESSION, new int[] {1});
    fields.put(TIFF.TAG_ROWS_PER_STRIP, new long[] {rows});
    fields.put(TIFF.TAG_STRIP_OFFSETS, offsets);
    fields.put(TIFF.TAG_STRIP_BYTE_COUNTS, lengths);
    fields.put(GdalMetadata.TAG, GdalMetadata.describing(bands, List.of()));
    List<TiffDirectory> image =
        List.of(new TiffDirectory(fields, lines * lineBytes > TiffDirectory.LARGEST_CLASSIC));
    int length = TiffDirectory.header(image).length;
    Arrays.setAll(offsets, i -> length + i * stripBytes);
    return TiffDirectory.header(image);
  }
}
