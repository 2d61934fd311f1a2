package io.unmix.internal.format;

import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.array.Strides;
import io.unmix.internal.format.array.ValueRaster;
import io.unmix.internal.format.ascii.Listings;
import io.unmix.internal.format.csv.CsvImage;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Opens a text file as an image. A spectrometer's or a library's file is a pixel per spectrum. */
final class TextImage {
  private TextImage() {}

  /** Whether a file is its own. */
  public static boolean claims(Head head) {
    byte[] bytes = head.start().getBytes(StandardCharsets.ISO_8859_1);
    return bytes.length > 0
        && Text.decode(
                Arrays.copyOf(bytes, bytes.length < Head.BYTES ? bytes.length : Head.BYTES / 4))
            .chars()
            .noneMatch(c -> c < '\t');
  }

  static Raster open(Location file, ReadOptions options) throws IOException {
    Optional<Library> listed =
        options.axes().isEmpty() ? new Listings().read(file, options.notices()) : Optional.empty();
    if (listed.isEmpty()) {
      return CsvImage.open(file, options);
    }
    Library library = listed.get();
    int pixels = library.names().size();
    int bands = library.bands();
    Limits.checkShape(file, pixels, 1, bands);
    ImageInfo info =
        new ImageInfo(
            "Text spectra",
            List.of(file),
            pixels,
            1,
            bands,
            SampleType.FLOAT64,
            library.wavelengths(),
            Calibration.none(bands),
            Georeference.NONE);
    double[] values = Products.flatten(library.spectra(), 0, pixels);
    return new ValueRaster(
        info,
        new Strides(bands, bands, 1),
        ValueRaster.versionOf(file, "spectra"),
        () -> index -> values[index]);
  }
}
