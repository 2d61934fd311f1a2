package io.unmix.internal.format;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Map;

/** The formats that are only told apart, so that their refusal can say what to do. */
final class Unsupported {
  private static final Map<String, String> REMEDIES =
      Map.of(
          "CDF\1", "netCDF-3 is not supported. Convert it with nccopy -k nc4",
          "CDF\2", "netCDF-3 is not supported. Convert it with nccopy -k nc4",
          "\16\3\23\1", "HDF4 is not supported. Convert it with gdal_translate or h4toh5",
          "PK\3\4",
              "ZIP archives, such as .npz and .xlsx, are not supported. Unpack it, or save it as CSV",
          "\u001f\u008b", "gzip files are not supported. Decompress it",
          "\u0089PNG", "PNG is not supported. Convert it with gdal_translate",
          "\u00ff\u00d8\u00ff", "JPEG is not supported. Convert it with gdal_translate",
          "\0\0\0\fjP", "JPEG 2000 is not supported. Convert it with gdal_translate",
          "EHFA_HEADER", "ERDAS Imagine is not supported. Convert it with gdal_translate",
          "<VRTDataset", "GDAL virtual rasters are not supported. Convert it with gdal_translate");

  private Unsupported() {}

  static boolean claims(Head head) {
    return REMEDIES.keySet().stream().anyMatch(head::startsWith);
  }

  static Raster open(Location file, ReadOptions options) throws IOException {
    throw refusal(file);
  }

  static BadInputException refusal(Location file) throws IOException {
    Head head = Head.of(file);
    return file.refuse(
        REMEDIES.entrySet().stream()
            .filter(entry -> head.startsWith(entry.getKey()))
            .findFirst()
            .orElseThrow()
            .getValue());
  }
}
