package io.unmix.internal.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Optional;

/**
 * What a run leaves in its staging directory for one that resumes it.
 *
 * @param fingerprint of its input and options
 * @param overwrite whether it was allowed to replace an earlier result
 * @param stages what its finished stages found; empty before the first
 */
public record Checkpoint(String fingerprint, boolean overwrite, JsonNode stages) {
  static final String FILE = "checkpoint.json";

  private static final int FORMAT_VERSION = 1;
  private static final int MOST_BYTES = 256 << 20;

  /** Nothing if the file is absent, cut short or of a later version: the work is then redone. */
  static Optional<Checkpoint> read(Location staging) throws IOException {
    return Json.read(staging.child(FILE), MOST_BYTES)
        .filter(json -> json.path("formatVersion").asInt() == FORMAT_VERSION)
        .map(
            json ->
                new Checkpoint(
                    json.path("fingerprint").asText(),
                    json.path("overwrite").asBoolean(),
                    json.path("stages")));
  }

  void write(Location staging) throws IOException {
    ObjectNode json =
        Json.object()
            .put("formatVersion", FORMAT_VERSION)
            .put("fingerprint", fingerprint)
            .put("overwrite", overwrite);
    staging.child(FILE).write(Json.text(json.set("stages", stages)));
  }
}
