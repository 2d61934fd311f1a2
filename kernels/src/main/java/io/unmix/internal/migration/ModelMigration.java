package io.unmix.internal.migration;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.math.pixels.Streams;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Migrates {@code model.json} and the metadata of saved Spark ML stages, in place. */
public final class ModelMigration {
  /** Stages of versions 1 and 2 saved no defaults. These held then, and every switch was off. */
  private static final ObjectNode FIRST_DEFAULTS =
      JsonNodeFactory.instance
          .objectNode()
          .put("extractor", "fgnsr")
          .put("fgnsrIterations", 500)
          .put("postprocess", "spa")
          .put("aggregation", "median")
          .put("trials", 1)
          .put("solver", "auto")
          .put("nodeLimit", 1_000_000)
          .put("solverTolerance", 1e-8)
          .put("solverIterations", 100_000)
          .put("seed", 0);

  private ModelMigration() {}

  /** Migrates a {@code model.json}. */
  public static void model(JsonNode json) {
    if (json.path("formatVersion").asInt() < 2
        && json.path("options") instanceof ObjectNode options) {
      keepSparse(options);
    }
    if (json.path("formatVersion").asInt() < 3 && json instanceof ObjectNode model) {
      model.putNull("learned");
      if (json.path("price") instanceof ObjectNode price) {
        price.putArray("spreads");
      }
    }
  }

  /**
   * Migrates a stage's metadata.
   *
   * @param hasParameter tells the names that this kind of stage knows
   */
  public static void stage(JsonNode json, Predicate<String> hasParameter) {
    int version = json.path("formatVersion").asInt();
    if (version < 3 && json.path("defaultParamMap") instanceof ObjectNode defaults) {
      Streams.of(FIRST_DEFAULTS.fieldNames())
          .filter(hasParameter)
          .forEach(name -> defaults.set(name, FIRST_DEFAULTS.get(name)));
    }
    if (version < 3 && json.path("diagnostics") instanceof ObjectNode diagnostics) {
      diagnostics.putArray("warnings");
    }
    if (version < 4 && json.path("paramMap") instanceof ObjectNode values) {
      keepSparse(values);
    }
  }

  /** Up to version 0.1.0, fractions other than those of ground cover were sparse by default. */
  private static void keepSparse(ObjectNode options) {
    if (anySet(options, "fractions", "sumToOne", "factors")
        && !anySet(options, "cover")
        && !choosesSparsity(options)) {
      options.put("sparse", true);
    }
  }

  /** Whether stored options set a limit or a solver. */
  static boolean choosesSparsity(JsonNode options) {
    return anySet(options, "dense", "maxMaterials", "avgMaterials", "maxError")
        || !options.path("solver").asText("auto").equals("auto")
        || options.path("nodeLimit").asLong(1_000_000) != 1_000_000;
  }

  /** Whether any of these switches is on, or any of these options has a value. */
  static boolean anySet(JsonNode options, String... names) {
    return Stream.of(names)
        .anyMatch(name -> options.hasNonNull(name) && !options.get(name).equals(BooleanNode.FALSE));
  }
}
