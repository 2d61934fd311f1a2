package io.unmix.internal.job;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.clustering.Centroids;
import io.unmix.internal.extraction.Extracted;
import io.unmix.internal.extraction.Extraction;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.extraction.RankEstimate;
import io.unmix.internal.passes.Pixels;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.result.Json;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The outcome of the stages that find endmembers, in the form that a checkpoint keeps.
 *
 * @param facts the fields that they add to the summary
 */
record Findings(double[][] spectra, JsonNode facts, List<String> notices) {
  static Findings extract(Pixels pixels, ExtractionOptions options, boolean atMost, Stages stages) {
    int earlier = stages.notices().size();
    Extracted found = Extraction.run(pixels, options, atMost, stages);
    ObjectNode facts = Json.object();
    RankEstimate estimate = found.estimate();
    if (estimate != null) {
      ObjectNode evidence =
          facts
              .putObject("rankEstimate")
              .put("rank", estimate.rank())
              .put("reason", estimate.reason());
      evidence.put("aboveNoise", estimate.aboveNoise()).put("threshold", estimate.threshold());
      Json.fill(evidence.putArray("strengths"), estimate.strengths());
    }
    Centroids centroids = found.centroids();
    if (centroids != null) {
      facts
          .putObject("preselection")
          .put("clusters", centroids.size())
          .put("outlierPixels", found.outlierPixels());
    }
    return new Findings(found.spectra(), facts, stages.notices().stream().skip(earlier).toList());
  }

  static Optional<Findings> of(JsonNode stages) {
    return Optional.of(stages)
        .filter(json -> json.has("endmembers"))
        .map(
            json ->
                new Findings(
                    Json.rows(json.path("endmembers")),
                    json.path("facts"),
                    Streams.of(json.path("notices").elements()).map(JsonNode::asText).toList()));
  }

  JsonNode json() {
    ObjectNode json = Json.object();
    ArrayNode rows = json.putArray("endmembers");
    Arrays.stream(spectra).forEach(spectrum -> Json.fill(rows.addArray(), spectrum));
    notices.forEach(json.putArray("notices")::add);
    return json.set("facts", facts);
  }
}
