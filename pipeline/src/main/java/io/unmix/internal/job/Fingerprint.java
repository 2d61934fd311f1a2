package io.unmix.internal.job;

import io.unmix.internal.format.zarr.ZarrImage;
import io.unmix.internal.json.Json;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.UUID;
import java.util.zip.CRC32;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;

/**
 * A hash of what decides a result: the version of Unmix, the options and the files. An image's
 * files count by path, length, time and a sample of their bytes, and spectra and polygons by what
 * they hold.
 */
final class Fingerprint {
  private static final int PIECES = 16;
  private static final int PIECE_BYTES = 1 << 12;

  private Fingerprint() {}

  static String of(JobOptions options, Scene scene) throws IOException {
    List<String> parts =
        new ArrayList<>(
            List.of(
                StoredResult.VERSION,
                Json.text(Json.tree(new TreeMap<>(options.describe()))),
                Integer.toString(scene.info().acquisition().step())));
    // A STAC Item counts by what it says, since its file changes with each search and signature.
    ImageInfo info = scene.info();
    parts.add(info.acquisition().origin().time() + " " + scene.noData());
    parts.add(
        Arrays.deepToString(
            new double[][] {
              info.calibration().gains(),
              info.calibration().offsets(),
              info.wavelengths().centres(),
              info.wavelengths().widths()
            }));
    parts.addAll(stamps(files(scene)));
    parts.addAll(options.contents());
    return of(parts);
  }

  /** What tells the files of an image from others. */
  static List<String> stamps(List<Location> files) throws IOException {
    List<String> parts = new ArrayList<>();
    for (Location file : files) {
      parts.add(file.canonical());
      for (FileStatus entry : file.walk()) {
        parts.add(
            entry.getPath().getName() + " " + entry.getLen() + " " + entry.getModificationTime());
      }
      // An object store sets the time itself.
      parts.add(!file.inObjectStore() && file.isFile() ? sample(file) : "");
    }
    return parts;
  }

  /** The files and the Zarr stores of a scene and its mask. */
  static List<Location> files(Scene scene) throws IOException {
    Raster mask = scene.mask();
    List<Location> files = new ArrayList<>();
    for (Location file :
        Streams.joined(scene.info().files(), mask == null ? List.of() : mask.info().files())) {
      // The files that were read from any other directory are listed themselves.
      if (file.status().orElseThrow(() -> file.refuse("no such file")).isFile()
          || ZarrImage.recognizes(file)) {
        files.add(file);
      }
    }
    return files;
  }

  /** Tells most files from another that was given the same length and time. */
  private static String sample(Location file) throws IOException {
    long length = file.length();
    byte[] piece = new byte[(int) Math.min(length, PIECE_BYTES)];
    CRC32 sum = new CRC32();
    try (FSDataInputStream in = file.open()) {
      for (int i = 0; i < PIECES && (long) i * PIECE_BYTES < length; i++) {
        in.readFully(
            Math.min(length - piece.length, i * Math.max(PIECE_BYTES, length / (PIECES - 1))),
            piece);
        sum.update(piece);
      }
    }
    return Long.toString(sum.getValue());
  }

  /** That of all which the results of one batch must have in common. */
  static String ofMethod(JobOptions options) {
    return of(Streams.joined(List.of(Json.text(Json.tree(options.method()))), options.contents()));
  }

  static String of(List<String> parts) {
    return UUID.nameUUIDFromBytes(String.join("\n", parts).getBytes(StandardCharsets.UTF_8))
        .toString();
  }
}
