package io.unmix.internal.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.json.Json;
import io.unmix.internal.stage.outcome.FoundEndmembers;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a run leaves in its staging directory for one that resumes it.
 *
 * @param fingerprint of its input and options
 * @param overwrite whether it was allowed to replace an earlier result
 * @param found its endmembers, once it has them
 */
record Checkpoint(String fingerprint, boolean overwrite, @Nullable FoundEndmembers found) {
  static final String FILE = "checkpoint.json";

  private static final int FORMAT_VERSION = 2;
  private static final int MOST_BYTES = 256 << 20;

  /** The field {@code stages}, once it is not empty. */
  record Stored(double[][] endmembers, List<Notice> notices, JsonNode facts) {}

  /** Nothing if the file is absent, cut short or of another version: the work is then redone. */
  static Optional<Checkpoint> read(Location staging) throws IOException {
    JsonNode json = StoredResult.json(staging.child(FILE), MOST_BYTES);
    if (json.path("formatVersion").asInt() != FORMAT_VERSION) {
      return Optional.empty();
    }
    FoundEndmembers found = null;
    if (json.path("stages").has("endmembers")) {
      Stored stored = Json.value(json.path("stages"), Stored.class);
      found =
          new FoundEndmembers(stored.endmembers, SummaryJson.reports(stored.facts), stored.notices);
    }
    return Optional.of(
        new Checkpoint(
            json.path("fingerprint").asText(), json.path("overwrite").asBoolean(), found));
  }

  void write(Location staging) throws IOException {
    ObjectNode json =
        Json.object()
            .put("formatVersion", FORMAT_VERSION)
            .put("fingerprint", fingerprint)
            .put("overwrite", overwrite);
    json.set(
        "stages",
        found == null
            ? Json.object()
            : Json.tree(
                new Stored(found.spectra(), found.notices(), SummaryJson.write(found.reports()))));
    staging.child(FILE).write(Json.text(json));
  }
}
