package io.unmix.internal.job;

import io.unmix.internal.format.zarr.ZarrImage;
import io.unmix.internal.result.Json;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;

/**
 * A hash of what decides a result: the version of Unmix, the options and the files. An image's
 * files count by path, length and time, as in make, and spectra and polygons by what they hold.
 */
final class Fingerprint {
  private Fingerprint() {}

  static String of(JobOptions options, Scene scene) throws IOException {
    List<Location> files = new ArrayList<>(scene.info().files());
    Raster mask = scene.mask();
    files.addAll(mask == null ? List.of() : mask.info().files());
    List<String> parts =
        new ArrayList<>(
            List.of(StoredResult.VERSION, Json.text(Json.tree(new TreeMap<>(options.describe())))));
    for (Location file : files) {
      FileStatus status = file.status().orElseThrow(() -> file.refuse("no such file"));
      // A directory's own time does not tell when a chunk changed, and an object store has none.
      boolean store = status.isDirectory() && ZarrImage.recognizes(file);
      for (FileStatus entry : store ? file.walk() : List.of(status)) {
        parts.add(entry.getPath() + " " + entry.getLen() + " " + entry.getModificationTime());
      }
    }
    parts.addAll(options.contents());
    return of(parts);
  }

  static String of(List<String> parts) {
    return UUID.nameUUIDFromBytes(String.join("\n", parts).getBytes(StandardCharsets.UTF_8))
        .toString();
  }
}
