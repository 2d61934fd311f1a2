package io.unmix.internal.result;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Optional;

/** Reads and writes the JSON that Unmix stores. */
public final class Json {
  /** Leaves out a record's null components, and passes over fields that a record lacks. */
  private static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setDefaultPropertyInclusion(
              JsonInclude.Value.construct(JsonInclude.Include.NON_NULL, JsonInclude.Include.ALWAYS))
          .enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
          .enable(DeserializationFeature.READ_ENUMS_USING_TO_STRING)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  private Json() {}

  /** A new, empty object. */
  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** Indented text. */
  public static String text(JsonNode json) {
    return json.toPrettyString() + "\n";
  }

  /** Nothing if there is no such file, or it is not JSON. */
  public static Optional<JsonNode> read(Location file, int limit) throws IOException {
    try {
      return file.isFile() ? Optional.of(MAPPER.readTree(file.head(limit))) : Optional.empty();
    } catch (JacksonException e) {
      return Optional.empty();
    }
  }

  /** A record, collection or array, with the record's components as fields. */
  public static JsonNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }

  /** The way back. */
  public static <T> T value(JsonNode json, Class<T> type) throws IOException {
    T value = MAPPER.treeToValue(json, type);
    if (value == null) {
      throw new IOException("a stored " + type.getSimpleName() + " is missing");
    }
    return value;
  }
}
