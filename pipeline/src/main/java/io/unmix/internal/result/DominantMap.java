package io.unmix.internal.result;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.tiff.CogLayout;
import io.unmix.internal.format.tiff.TileCodec;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.SampleType;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The map of each pixel's largest material. GDAL keeps the names of a GeoTIFF's classes in a file
 * beside it.
 */
final class DominantMap {
  private static final String NAME = "dominant";
  static final List<String> FILES = List.of(NAME + ".tif", NAME + ".tif.aux.xml");

  private DominantMap() {}

  /** Stages the names of the classes, and returns the map for writing. */
  static CogFile prepare(
      ImageInfo image,
      List<String> materials,
      int[] colours,
      Parts abundances,
      ResultDirectory result)
      throws IOException {
    ImageInfo grid = Orthorectified.grid(image);
    CogLayout layout =
        new CogLayout(
            grid.lines(),
            grid.samples(),
            List.of("dominant material"),
            materials.size() < 256 ? SampleType.UINT8 : SampleType.UINT16,
            0,
            IntStream.concat(IntStream.of(0), Arrays.stream(colours)).toArray(),
            TileCodec.DEFLATE);
    String categories =
        materials.stream()
            .map(
                name ->
                    "      <Category>"
                        + Text.markup(name).replaceAll("[\\x{FFFE}\\x{FFFF}\\p{Cs}]", "?")
                        + "</Category>\n")
            .collect(Collectors.joining());
    result
        .staged(FILES.get(1))
        .write(
            "<PAMDataset>\n  <PAMRasterBand band=\"1\">\n    <CategoryNames>\n      <Category></Category>\n"
                + categories
                + "    </CategoryNames>\n  </PAMRasterBand>\n</PAMDataset>\n");
    return new CogFile(image, NAME, CogFile.Content.LARGEST, layout, abundances);
  }
}
