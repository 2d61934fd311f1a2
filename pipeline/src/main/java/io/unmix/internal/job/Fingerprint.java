package io.unmix.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.library.Library;
import io.unmix.internal.result.Json;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;

/** A hash of what decides a result. Files count by path, length and time, as in make. */
final class Fingerprint {
  private Fingerprint() {}

  static String of(JobOptions options, Scene scene) throws IOException {
    ObjectNode described = Json.object();
    options.describe(described);
    List<Location> files = new ArrayList<>(scene.info().files());
    Raster mask = scene.mask();
    files.addAll(mask == null ? List.of() : mask.info().files());
    List<String> parts = new ArrayList<>(List.of(Json.text(described)));
    for (Location file : files) {
      FileStatus status = file.status().orElseThrow(() -> file.refuse("no such file"));
      parts.add(file.uri() + " " + status.getLen() + " " + status.getModificationTime());
    }
    if (options.materials() instanceof Materials.Known known) {
      Library library = known.library();
      parts.add(
          library.names()
              + Arrays.toString(library.wavelengths().centres())
              + Arrays.toString(library.bandNumbers()));
      Arrays.stream(library.spectra())
          .map(
              spectrum ->
                  Arrays.toString(
                      Arrays.stream(spectrum).mapToLong(Double::doubleToLongBits).toArray()))
          .forEach(parts::add);
    }
    return of(parts);
  }

  static String of(List<String> parts) {
    return UUID.nameUUIDFromBytes(String.join("\n", parts).getBytes(StandardCharsets.UTF_8))
        .toString();
  }
}
