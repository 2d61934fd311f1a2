package io.unmix.internal.json;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Optional;

/**
 * Reads and writes all JSON. A mapper is slow to start and caches what it learns of each type, so
 * there is one. It keeps Jackson's limits on nesting and on the length of numbers and strings.
 */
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

  /** Reads standard JSON. A format adds the leniency or strictness that it needs. */
  public static ObjectReader reader() {
    return MAPPER.reader();
  }

  /** Writes indented JSON. */
  public static ObjectWriter writer() {
    return MAPPER.writerWithDefaultPrettyPrinter();
  }

  /** A new, empty object. */
  public static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** Indented text. */
  public static String text(JsonNode json) {
    return json.toPrettyString() + "\n";
  }

  /** Nothing if the bytes are not JSON. */
  public static Optional<JsonNode> parse(byte[] bytes) throws IOException {
    try {
      return Optional.of(MAPPER.readTree(bytes));
    } catch (JacksonException e) {
      return Optional.empty();
    }
  }

  /** A record, collection or array, with the record's components as fields. */
  public static JsonNode tree(Object value) {
    return MAPPER.valueToTree(value);
  }

  /** Builds a record, collection or array from its {@link #tree}. */
  public static <T> T value(JsonNode json, Class<T> type) throws IOException {
    T value = MAPPER.treeToValue(json, type);
    if (value == null) {
      throw new IOException("a stored " + type.getSimpleName() + " is missing");
    }
    return value;
  }
}
