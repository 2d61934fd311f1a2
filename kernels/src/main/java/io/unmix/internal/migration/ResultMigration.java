package io.unmix.internal.migration;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.pixels.Streams;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Migrates the files of a result directory of format version 1. */
public final class ResultMigration {
  private static final List<String> LINEAR_OPTIONS =
      List.of(
          "maxMaterials",
          "avgMaterials",
          "dense",
          "maxError",
          "sumToOne",
          "fractions",
          "uncertainty",
          "solver",
          "nodeLimit",
          "penalty",
          "solverTolerance",
          "solverIterations",
          "spatial",
          "seed");

  private static final List<String> MESMA_OPTIONS =
      List.of(
          "levels",
          "normalizeShade",
          "minFraction",
          "maxFraction",
          "minShade",
          "maxShade",
          "maxRmse",
          "fusion",
          "shade");

  private ResultMigration() {}

  /** Migrates a {@code summary.json} in place. Its notices had no codes. */
  public static void summary(JsonNode json) {
    if (json.path("formatVersion").asInt() < 2 && json instanceof ObjectNode summary) {
      List<JsonNode> warnings = Streams.of(summary.withArray("warnings").elements()).toList();
      ArrayNode details = summary.putArray("noticeDetails");
      for (JsonNode text : summary.path("notices")) {
        details
            .addObject()
            .put("level", warnings.contains(text) ? "warning" : "note")
            .put("code", "")
            .set("text", text);
      }
    }
  }

  /**
   * Migrates a row of {@code areas.csv}. It had five cells, whose mean was that of any abundances,
   * and whose area was that within the valid pixels. How much of a zone those were is not known.
   */
  public static List<String> areas(List<String> row) {
    if (row.size() != 5) {
      return row;
    }
    String mean = row.get(3);
    String area = row.get(4);
    boolean whole = row.get(0).equals("all");
    return List.of(
        row.get(0),
        row.get(1),
        row.get(2),
        area.isEmpty() ? "" : mean,
        whole ? area : "",
        area,
        whole ? "1" : "",
        "",
        mean,
        "");
  }

  /**
   * The {@code model.json} of a result from before version 0.1.0, which had no such file. It has no
   * price, and lacks the widths and names of its bands.
   *
   * @param names the columns of its {@code endmembers.csv}
   * @param used the bands of that file's rows, counted from 0
   */
  public static JsonNode model(
      JsonNode summary,
      List<String> names,
      double[][] spectra,
      int[] used,
      Wavelengths wavelengths) {
    ObjectNode model =
        JsonNodeFactory.instance
            .objectNode()
            .put("formatVersion", 1)
            .put("kind", summary.has("mesma") ? "mesma" : "linear")
            .putNull("price");
    model.set("options", options(summary));
    ObjectNode bands =
        model
            .putObject("bands")
            .put("count", summary.at("/image/bands").asInt())
            .put("unit", wavelengths.unit());
    Arrays.stream(used).map(band -> band + 1).forEach(bands.putArray("numbers")::add);
    Arrays.stream(wavelengths.centres()).forEach(bands.putArray("wavelengths")::add);
    List.of("names", "fwhm").forEach(bands::putArray);
    List.of("directions", "factors").forEach(model.putObject("weighting")::putArray);
    model.putObject("colours");
    ObjectNode reading = model.putObject("reading");
    Stream.of("scale", "nodata")
        .filter(summary.path("options")::hasNonNull)
        .forEach(name -> reading.put(name, summary.path("options").get(name).asText()));

    ArrayNode classes = model.putArray("classes");
    Map<String, String> classOf = new HashMap<>();
    for (String label : Streams.of(summary.path("classes").fieldNames()).toList()) {
      classes.add(label);
      summary.path("classes").get(label).forEach(member -> classOf.put(member.asText(), label));
    }
    ArrayNode materials = model.putArray("materials");
    for (int j = 0; j < spectra.length; j++) {
      ObjectNode material =
          materials
              .addObject()
              .put("name", names.get(j))
              .put("class", classOf.getOrDefault(names.get(j), ""));
      Arrays.stream(spectra[j]).forEach(material.putArray("spectrum")::add);
    }
    return model;
  }

  /** A factorization did not record how it had solved for its abundances. */
  private static ObjectNode options(JsonNode summary) {
    ObjectNode options = JsonNodeFactory.instance.objectNode();
    if (summary.has("factorization")) {
      return options.put("dense", true);
    }
    (summary.has("mesma") ? MESMA_OPTIONS : LINEAR_OPTIONS)
        .stream()
            .filter(summary.path("options")::has)
            .forEach(name -> options.set(name, summary.path("options").get(name)));
    if (summary.has("minVolume")
        && !ModelMigration.choosesSparsity(options)
        && !ModelMigration.anySet(options, "sumToOne", "fractions")) {
      options.put("dense", true).put("sumToOne", summary.at("/minVolume/evenlyLit").asBoolean());
    }
    return options;
  }
}
