package io.unmix.ml;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.diagnostics.Diagnostics;
import io.unmix.internal.json.Json;
import io.unmix.internal.migration.ModelMigration;
import io.unmix.internal.model.Model;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Saves a stage as one line of JSON, where and as Spark's pipelines expect it, with a version. */
final class Persistence {
  private static final int FORMAT_VERSION = 4;
  private static final int MOST_BYTES = Integer.MAX_VALUE - 8;

  private Persistence() {}

  static Location resolve(SparkSession session, String path) {
    return new Storage(session.sparkContext().hadoopConfiguration()).resolve(path);
  }

  private static Location file(SparkSession session, String path) {
    return resolve(session, path).child("metadata").child("part-00000");
  }

  static boolean holdsStage(SparkSession session, String path) {
    try {
      return !resolve(session, path).isFile() && file(session, path).exists();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Also writes the text of a model, if there is one, where the other front ends look for it. */
  static MLWriter writer(Params stage, Optional<Diagnostics> diagnostics, Optional<String> model) {
    return new MLWriter() {
      @Override
      public void saveImpl(String path) {
        ObjectNode json =
            Json.object()
                .put("class", stage.getClass().getName())
                .put("formatVersion", FORMAT_VERSION);
        json.put("timestamp", System.currentTimeMillis())
            .put("sparkVersion", sparkSession().version())
            .put("uid", stage.uid());
        diagnostics.ifPresent(present -> json.set("diagnostics", Json.tree(present)));
        ObjectNode defaults = json.putObject("defaultParamMap");
        ObjectNode values = json.putObject("paramMap");
        try {
          for (Param<?> param : stage.params()) {
            if (stage.isDefined(param)) {
              (stage.isSet(param) ? values : defaults)
                  .set(param.name(), Json.reader().readTree(encoded(stage, param)));
            }
          }
          file(sparkSession(), path).write(json + "\n");
          if (model.isPresent()) {
            resolve(sparkSession(), path).child(Model.FILE).write(model.get());
          }
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    };
  }

  private static <T> String encoded(Params stage, Param<T> param) {
    return param.jsonEncode(stage.getOrDefault(param));
  }

  static <T extends Params> MLReader<T> reader(
      Class<T> type, BiFunction<String, @Nullable Diagnostics, T> create) {
    return new MLReader<>() {
      @Override
      public T load(String path) {
        JsonNode json = metadata(file(sparkSession(), path), type);
        String uid = json.path("uid").asText();
        ModelMigration.stage(json, create.apply(uid, null)::hasParam);
        T stage = create.apply(uid, diagnostics(json));
        decode(stage, json.path("defaultParamMap"), stage::setDefault);
        decode(stage, json.path("paramMap"), stage::set);
        return stage;
      }
    };
  }

  private static void decode(
      Params stage, JsonNode values, BiConsumer<Param<Object>, Object> setter) {
    values
        .fieldNames()
        .forEachRemaining(
            name ->
                setter.accept(
                    stage.getParam(name),
                    stage.getParam(name).jsonDecode(values.path(name).toString())));
  }

  private static @Nullable Diagnostics diagnostics(JsonNode json) {
    try {
      return json.has("diagnostics")
          ? Json.value(json.get("diagnostics"), Diagnostics.class)
          : null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static JsonNode metadata(Location file, Class<?> type) {
    try {
      JsonNode json =
          (file.isFile() ? Json.parse(file.head(MOST_BYTES)) : Optional.<JsonNode>empty())
              .filter(found -> found.path("class").asText().equals(type.getName()))
              .orElseThrow(() -> file.refuse("this is not a saved " + type.getSimpleName()));
      if (json.path("formatVersion").asInt() > FORMAT_VERSION) {
        throw file.refuse("a later version of Unmix saved this. Upgrade to load it");
      }
      return json;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
