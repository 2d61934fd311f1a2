package io.unmix.internal.format;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.envi.EnviImage;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The formats that are only told apart, so that their refusal can say what to do. */
final class Unsupported {
  private static final String TRANSLATE =
      " not supported. Convert it with:\ngdal_translate %s image.tif";

  /** By how a file starts. The first that matches counts. */
  private static final List<Map.Entry<String, String>> REMEDIES =
      List.of(
          Map.entry("CDF[\\x01\\x02]", "netCDF-3 is not supported. Convert it with nccopy -k nc4"),
          Map.entry(
              "\\x0e\\x03\\x13\\x01",
              "HDF4 is not supported. Convert it with gdal_translate or h4toh5"),
          Map.entry(
              "PK\\x03\\x04",
              "ZIP archives, such as .npz, are not supported. Unpack it, or save it as CSV"),
          Map.entry(
              "\\xd0\\xcf\\x11\\xe0", "Excel's old .xls is not supported. Save it as .xlsx or CSV"),
          Map.entry("\\x1f\\x8b", "gzip files are not supported. Decompress it"),
          Map.entry(
              ".{257}ustar",
              "a tar archive is read only if it is named *.tar and holds one product. Unpack it"),
          Map.entry(
              "SQLite format 3",
              "SQLite and GeoPackage files are not supported. Export spectra as GeoJSON or CSV, and convert an image with gdal_translate"),
          Map.entry("\\x89PNG", "PNG is" + TRANSLATE),
          Map.entry("\\xff\\xd8\\xff", "JPEG is" + TRANSLATE),
          Map.entry("\\x00{3}\\x0cjP|\\xff\\x4f\\xff\\x51", "JPEG 2000 is" + TRANSLATE),
          Map.entry("EHFA_HEADER", "ERDAS Imagine is" + TRANSLATE),
          Map.entry("<VRTDataset", "GDAL virtual rasters are" + TRANSLATE),
          Map.entry(
              "(CCSD\\w+[^\\n]*\\n)?\\s*(PDS|ODL)_VERSION_ID|\\s*<.*<Product_Observational",
              "PDS is" + TRANSLATE),
          Map.entry("\\s*Object\\s*=\\s*IsisCube", "ISIS cubes are" + TRANSLATE),
          Map.entry(
              "(\\xef\\xbb\\xbf)?\\s*(<[?!]?[A-Za-z][^>]*>\\s*<|\\[?\\s*\\{\\s*\"|GROUP\\s*=)",
              "this is XML, JSON or other metadata, and neither an image nor a table of spectra. Name the file that it describes"));

  private Unsupported() {}

  static boolean claims(Head head) throws IOException {
    return remedy(head).isPresent();
  }

  private static Optional<String> remedy(Head head) throws IOException {
    Optional<String> own =
        REMEDIES.stream()
            .filter(
                entry ->
                    Pattern.compile(entry.getKey(), Pattern.DOTALL)
                        .matcher(head.start())
                        .lookingAt())
            .map(entry -> entry.getValue().replace("%s", Words.forShell(head.file().toString())))
            .findFirst();
    if (own.isPresent() || head.directory() || TextImage.claims(head) || EnviImage.claims(head)) {
      return own;
    }
    Neighbours neighbours = Neighbours.of(head.file(), notice -> {});
    Optional<Location> label =
        neighbours.find(neighbours.stem() + ".lbl", neighbours.stem() + ".xml");
    return label.isEmpty() || label.get().equals(head.file())
        ? own
        : remedy(Head.of(label.get())).filter(text -> text.matches("(?s)(PDS|ISIS).*"));
  }

  static Raster open(Location file, ReadOptions options) throws IOException {
    throw refusal(file);
  }

  static BadInputException refusal(Location file) throws IOException {
    return file.refuse(remedy(Head.of(file)).orElseThrow());
  }
}
