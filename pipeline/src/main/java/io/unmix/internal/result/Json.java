package io.unmix.internal.result;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;

/** Reads and writes the JSON that Unmix stores. */
public final class Json {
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
      return file.isFile()
          ? Optional.of(new ObjectMapper().readTree(file.head(limit)))
          : Optional.empty();
    } catch (JacksonException e) {
      return Optional.empty();
    }
  }

  /** Fills an array with numbers. */
  public static void fill(ArrayNode array, double[] values) {
    Arrays.stream(values).forEach(array::add);
  }

  /** The rows of an array of arrays of numbers. */
  public static double[][] rows(JsonNode array) {
    return Streams.of(array.elements())
        .map(row -> Streams.of(row.elements()).mapToDouble(JsonNode::asDouble).toArray())
        .toArray(double[][]::new);
  }
}
