package io.unmix.internal.format.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.format.codec.Codec;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.georef.GeoTiffFields;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The pixels of a TIFF or BigTIFF image, whose bands are the samples of one page or one page each.
 */
final class TiffImage {
  private static final int PIECE_BYTES = 1 << 16;
  private static final List<Integer> LAYOUT =
      List.of(
          TIFF.TAG_IMAGE_WIDTH,
          TIFF.TAG_IMAGE_HEIGHT,
          TIFF.TAG_BITS_PER_SAMPLE,
          TIFF.TAG_SAMPLE_FORMAT,
          TIFF.TAG_COMPRESSION,
          TIFF.TAG_PREDICTOR,
          TIFF.TAG_ROWS_PER_STRIP,
          TIFF.TAG_TILE_WIDTH,
          TIFF.TAG_TILE_HEIGTH);

  private final Location file;
  private final List<TiffPage> pages;
  private final TiffPage page;
  private final boolean tiled;

  private TiffImage(Location file, List<TiffPage> pages) {
    this.file = file;
    this.pages = pages;
    page = pages.get(0);
    tiled = page.number(TIFF.TAG_TILE_WIDTH, 0) > 0;
  }

  /** Reads the fields only. */
  static ChunkedRaster of(Location file, List<TiffPage> pages) throws IOException {
    if (pages.isEmpty()) {
      throw file.refuse("the TIFF file is damaged or truncated: it holds no image");
    }
    return new TiffImage(file, pages).raster();
  }

  private ChunkedRaster raster() throws IOException {
    refuseUnsupported();
    Codec compression = TiffChunks.codec(file, page.number(TIFF.TAG_COMPRESSION, 1));
    ImageInfo info = info(compression);
    boolean planar = pages.size() > 1 || page.number(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 2;
    long lines =
        tiled ? page.number(TIFF.TAG_TILE_HEIGTH, 0) : page.number(TIFF.TAG_ROWS_PER_STRIP, -1);
    lines = !tiled && (lines < 1 || lines > info.lines()) ? info.lines() : lines;
    long samples = tiled ? page.number(TIFF.TAG_TILE_WIDTH, 0) : info.samples();
    Limits.checkShape(file, lines, samples, 1);
    int[] chunk = {(int) lines, (int) samples, planar ? 1 : info.bands()};
    long rowValues = samples * chunk[2];
    boolean bigEndian = file.head(1)[0] == 'M';
    int piece = chunk[0];
    if (compression == Codec.NONE) {
      // A piece must not straddle two strips or tiles.
      piece = (int) Math.max(1, Math.min(lines, PIECE_BYTES / rowValues));
      while (lines < info.lines() && lines % piece != 0) {
        piece--;
      }
    }
    long[] offsets = places(tiled ? TIFF.TAG_TILE_OFFSETS : TIFF.TAG_STRIP_OFFSETS, info, chunk);
    long[] lengths =
        places(tiled ? TIFF.TAG_TILE_BYTE_COUNTS : TIFF.TAG_STRIP_BYTE_COUNTS, info, chunk);
    long length = file.length();
    if (IntStream.range(0, offsets.length)
        .anyMatch(i -> offsets[i] < 0 || lengths[i] < 0 || offsets[i] > length - lengths[i])) {
      throw file.refuse("the file is truncated. Copy or download it again");
    }
    Predictor predictor =
        new Predictor(
            (int) page.number(TIFF.TAG_PREDICTOR, 1),
            (int) rowValues,
            chunk[2],
            info.type().bytes(),
            bigEndian);
    double fill = page.text(GdalMetadata.NO_DATA_TAG).isEmpty() ? 0 : info.calibration().noData();
    boolean bits = page.number(TIFF.TAG_BITS_PER_SAMPLE, 1) == 1;
    TiffChunks chunks =
        new TiffChunks(info, chunk, piece, offsets, lengths, compression, predictor, fill, bits);
    return new ChunkedRaster(info, chunks.array());
  }

  private void refuseUnsupported() {
    for (TiffPage other : pages.subList(1, pages.size())) {
      if (Math.max(
                  page.number(TIFF.TAG_SAMPLES_PER_PIXEL, 1),
                  other.number(TIFF.TAG_SAMPLES_PER_PIXEL, 1))
              > 1
          || LAYOUT.stream().anyMatch(tag -> other.number(tag, 0) != page.number(tag, 0))) {
        throw file.refuse(
            "a TIFF file of "
                + pages.size()
                + " different images is not supported. Save the wanted one alone");
      }
    }
    if (page.number(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) == 6
        && page.number(TIFF.TAG_COMPRESSION, 1) != 7) {
      throw file.refuse("YCbCr colour is not supported. Convert it with gdal_translate");
    }
    if (page.number(TIFF.TAG_PREDICTOR, 1) > 3 || page.number(TIFF.TAG_FILL_ORDER, 1) != 1) {
      throw file.refuse(
          "its TIFF predictor or bit order is not supported. Convert it with gdal_translate");
    }
  }

  private ImageInfo info(Codec compression) {
    long lines = page.number(TIFF.TAG_IMAGE_HEIGHT, 0);
    long samples = page.number(TIFF.TAG_IMAGE_WIDTH, 0);
    long bands = page.number(TIFF.TAG_SAMPLES_PER_PIXEL, 1) * pages.size();
    Limits.checkShape(file, lines, samples, bands);
    double noData =
        NumberStyle.POINT.parse(page.text(GdalMetadata.NO_DATA_TAG).strip().replace(',', '.'));
    String format =
        "TIFF, "
            + (tiled ? "tiles" : "strips")
            + ", compression "
            + compression.name().toLowerCase(Locale.ROOT);
    return ImageInfo.of(format, List.of(file), (int) lines, (int) samples, (int) bands, type())
        .with(Calibration.uniform((int) bands, 1, 0, noData))
        .with(georeference());
  }

  private SampleType type() {
    long bits = page.number(TIFF.TAG_BITS_PER_SAMPLE, 1);
    long format = page.number(TIFF.TAG_SAMPLE_FORMAT, 1);
    boolean uniform =
        Arrays.stream(page.numbers(TIFF.TAG_BITS_PER_SAMPLE)).distinct().count() <= 1
            && Arrays.stream(page.numbers(TIFF.TAG_SAMPLE_FORMAT)).distinct().count() <= 1;
    if (uniform && bits == 1) {
      return SampleType.UINT8;
    }
    char kind =
        uniform && bits % 8 == 0 && format >= 1 && format <= 3
            ? "uif".charAt((int) format - 1)
            : '?';
    return SampleType.of(kind, (int) (bits / 8))
        .orElseThrow(
            () ->
                file.refuse(
                    (format > 4 ? "complex" : uniform ? bits + "-bit" : "mixed")
                        + " samples are not supported. Convert them with gdal_translate -ot Float32"));
  }

  private long[] places(int tag, ImageInfo info, int[] chunk) {
    long[] places =
        pages.stream()
            .flatMapToLong(p -> Arrays.stream(p.numbers(tag)).mapToLong(v -> (long) v))
            .toArray();
    long expected =
        ((info.lines() - 1L) / chunk[0] + 1)
            * ((info.samples() - 1L) / chunk[1] + 1)
            * (info.bands() / chunk[2]);
    if (places.length != expected) {
      throw file.refuse(
          "the TIFF file is damaged or truncated: it lists "
              + places.length
              + " of "
              + expected
              + " strips or tiles");
    }
    return places;
  }

  private Georeference georeference() {
    Map<Integer, Serializable> fields = new TreeMap<>();
    GeoTiffFields.NUMBERS.stream()
        .filter(tag -> page.numbers(tag).length > 0)
        .forEach(tag -> fields.put(tag, page.numbers(tag)));
    double[] keys = page.numbers(GeoTiffFields.KEYS);
    if (keys.length > 0) {
      fields.put(GeoTiffFields.KEYS, Arrays.stream(keys).mapToInt(key -> (int) key).toArray());
    }
    if (!page.text(GeoTiffFields.TEXTS).isEmpty()) {
      fields.put(GeoTiffFields.TEXTS, page.text(GeoTiffFields.TEXTS));
    }
    return new Georeference(Map.of(), fields);
  }
}
