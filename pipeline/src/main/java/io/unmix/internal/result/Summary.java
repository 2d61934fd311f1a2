package io.unmix.internal.result;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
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

  private static final ObjectMapper JSON = new ObjectMapper();

  private Summary() {}

  /** A summary that holds only its version. */
  public static ObjectNode create() {
    return JSON.createObjectNode().put("formatVersion", FORMAT_VERSION);
  }

  /** The summary as text. */
  public static String text(JsonNode summary) {
    return summary.toPrettyString() + "\n";
  }

  /** The summary in a directory, or nothing if there is none that Unmix wrote. */
  public static Optional<JsonNode> read(Location directory) throws IOException {
    Location file = directory.child(FILE);
    if (!file.isFile()) {
      return Optional.empty();
    }
    try {
      JsonNode summary = JSON.readTree(file.head(Limits.HEADER_BYTES));
      return Optional.of(summary)
          .filter(s -> s.path("formatVersion").isInt() && s.path("files").isArray());
    } catch (JacksonException e) {
      return Optional.empty();
    }
  }

  /** The files of the result in a directory. */
  static List<String> filesOf(Location directory) throws IOException {
    List<String> files = new ArrayList<>();
    read(directory)
        .ifPresent(summary -> summary.path("files").forEach(file -> files.add(file.asText())));
    return files;
  }
}
