package io.unmix.internal.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.diagnostics.Diagnostics;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.json.Json;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.secret.Secrets;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.summary.Solution;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The layout of {@code summary.json}, both ways. */
final class SummaryJson {
  /** The whole notices. The fields {@code notices} and {@code warnings} hold their texts. */
  private static final String NOTICES = "noticeDetails";

  private SummaryJson() {}

  static JsonNode write(Summary summary) {
    ObjectNode json =
        Json.object()
            .put("formatVersion", StoredResult.FORMAT_VERSION)
            .put("version", StoredResult.VERSION)
            .put("pixels", summary.pixels())
            .put("validPixels", summary.validPixels())
            .put("bands", summary.bands())
            .put("rank", summary.materials().size());
    json.putNull("relativeErrorPercent").putNull("nonzeros").putNull("exact");
    summary.solution().ifPresent(solution -> write(solution, summary, json));
    json.setAll(write(summary.reports()));
    if (!summary.classes().isEmpty()) {
      json.set("classes", Json.tree(summary.classes()));
    }

    json.set("materials", Json.tree(summary.materials()));
    json.set("image", Json.tree(summary.image()));
    json.setAll((ObjectNode) Json.tree(summary.run()));
    Stream.of("image", "options", "verdict")
        .filter(json::has)
        .forEach(field -> json.set(field, masked(json.get(field))));
    List<Notice> notices = summary.run().notices();
    json.set(NOTICES, Json.tree(notices));
    json.set("notices", Json.tree(Notice.texts(notices)));
    return json.set("warnings", Json.tree(Notice.warnings(notices)));
  }

  private static JsonNode masked(JsonNode json) {
    if (json instanceof ObjectNode object) {
      Streams.of(object.fieldNames())
          .toList()
          .forEach(name -> object.set(name, masked(object.get(name))));
    } else if (json instanceof ArrayNode array) {
      for (int i = 0; i < array.size(); i++) {
        array.set(i, masked(array.get(i)));
      }
    }
    return json.isTextual() ? Json.tree(Secrets.masked(json.asText())) : json;
  }

  private static void write(Solution solution, Summary summary, ObjectNode json) {
    Diagnostics diagnostics = solution.diagnostics();
    json.put("relativeErrorPercent", solution.relativeErrorPercent())
        .put("nonzeros", solution.nonzeros())
        .put("materialsPerPixel", summary.materialsPerPixel())
        .put("solver", diagnostics.solver())
        .put("exact", diagnostics.exact());
    if (diagnostics.verdict() != null) {
      json.set("verdict", Json.tree(diagnostics.verdict()));
    }
    if (diagnostics.accuracy() != null) {
      json.set("accuracy", Json.tree(diagnostics.accuracy()));
    }
    if (summary.reports().find(StageReports.FACTORIZATION).isEmpty()) {
      json.put("unprovenPixels", diagnostics.unprovenPixels())
          .put("selectionOptimal", diagnostics.selectionOptimal());
    }
  }

  static ObjectNode write(StageReports reports) {
    ObjectNode json = Json.object();
    StageReports.STORED.forEach(
        part -> reports.find(part).ifPresent(value -> json.set(part.name(), Json.tree(value))));
    return json;
  }

  static StageReports reports(JsonNode json) throws IOException {
    StageReports reports = StageReports.NONE;
    for (StageReports.Part<?> part : StageReports.STORED) {
      reports = reports.and(read(json, part));
    }
    return reports;
  }

  private static <T> StageReports read(JsonNode json, StageReports.Part<T> part)
      throws IOException {
    return json.hasNonNull(part.name())
        ? StageReports.NONE.with(part, Json.value(json.get(part.name()), part.type()))
        : StageReports.NONE;
  }

  record Grouping(@Nullable Map<String, List<String>> classes) {}

  static Summary read(JsonNode json) throws IOException {
    return new Summary(
        Json.value(json.path("image"), Summary.Image.class),
        json.path("bands").asInt(),
        json.path("validPixels").asLong(),
        List.of(Json.value(json.path("materials"), String[].class)),
        Objects.requireNonNullElse(Json.value(json, Grouping.class).classes, Map.of()),
        reports(json),
        json.hasNonNull("nonzeros") ? Optional.of(solution(json)) : Optional.empty(),
        Json.value(
            json.<ObjectNode>deepCopy().set("notices", json.get(NOTICES)), Summary.Run.class));
  }

  private static Solution solution(JsonNode json) throws IOException {
    ObjectNode nested = json.deepCopy();
    return Json.value(nested.set("diagnostics", json), Solution.class);
  }
}
