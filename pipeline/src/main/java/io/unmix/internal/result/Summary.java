package io.unmix.internal.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The contents of {@code summary.json}. */
public final class Summary {
  public static final String FILE = "summary.json";

  /** The version of the whole result directory. */
  public static final int FORMAT_VERSION = 1;

  private Summary() {}

  /** A summary that holds only its version. */
  public static ObjectNode create() {
    return Json.object().put("formatVersion", FORMAT_VERSION);
  }

  /** The summary in a directory, or nothing if there is none that Unmix wrote. */
  public static Optional<JsonNode> read(Location directory) throws IOException {
    return Json.read(directory.child(FILE), Limits.HEADER_BYTES)
        .filter(s -> s.path("formatVersion").isInt() && s.path("files").isArray());
  }

  /** The summary of a result that is marked complete and still has all its files. */
  public static Optional<JsonNode> ofComplete(Location directory) throws IOException {
    if (!directory.exists()
        || directory.isFile()
        || !directory.list().containsAll(filesOf(directory))
        || !directory.child(ResultDirectory.SUCCESS).exists()) {
      return Optional.empty();
    }
    return read(directory);
  }

  /** The files of the result in a directory. */
  static List<String> filesOf(Location directory) throws IOException {
    List<String> files = new ArrayList<>();
    read(directory)
        .ifPresent(summary -> summary.path("files").forEach(file -> files.add(file.asText())));
    return files;
  }
}
