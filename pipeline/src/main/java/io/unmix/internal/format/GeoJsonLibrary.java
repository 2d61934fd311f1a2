package io.unmix.internal.format;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.csv.Bands;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.json.Json;
import io.unmix.internal.library.Library;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads a library of the EnMAP-Box: a feature for each spectrum, with its profile and its metadata
 * as properties.
 */
final class GeoJsonLibrary {
  /** Python writes NaN. */
  private static final class Parser {
    static final ObjectReader JSON =
        Json.reader()
            .with(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  }

  private GeoJsonLibrary() {}

  static boolean claims(Head head) {
    String start = head.start().replace("\0", "");
    return start.matches(
        "(?s).*\\{.*(\"type\"\\s*:\\s*\"FeatureCollection\"|\"features\"\\s*:\\s*\\[).*");
  }

  static Library read(Location file) throws IOException {
    List<Library> spectra = new ArrayList<>();
    try {
      for (JsonNode feature :
          Parser.JSON
              .readTree(Text.decode(file.readAll(Limits.TEXT_BYTES, "a GeoJSON library")))
              .path("features")) {
        if (spectra.size() == Limits.LIBRARY_SPECTRA) {
          throw file.refuse(
              "it is past the limit of " + Limits.LIBRARY_SPECTRA + " spectra in a library");
        }
        spectra.add(spectrum(file, feature.path("properties"), spectra.size() + 1));
      }
    } catch (JacksonException e) {
      throw file.refuse("the GeoJSON is damaged or truncated", e);
    }
    if (spectra.isEmpty()) {
      throw file.refuse("this GeoJSON file has no features");
    }
    return Library.joined(file, spectra);
  }

  private static Library spectrum(Location file, JsonNode properties, int number)
      throws IOException {
    Metadata metadata = Metadata.NONE;
    List<JsonNode> profiles = new ArrayList<>();
    for (String key : Streams.of(properties.fieldNames()).toList()) {
      JsonNode value = properties.get(key);
      value =
          value.asText().matches("(?s)\\s*\\{.*\"y\".*")
              ? Parser.JSON.readTree(value.asText())
              : value;
      if (value.path("y").isArray()) {
        profiles.add(value);
      } else if (value.isValueNode()) {
        metadata = metadata.with(key, List.of(Text.oneLine(value.asText(""))));
      }
    }
    if (profiles.size() != 1) {
      throw file.refuse(
          "feature "
              + number
              + " has "
              + profiles.size()
              + " spectral profiles. A GeoJSON library needs one in each, with its values under 'y', as the EnMAP-Box writes it");
    }
    JsonNode profile = profiles.get(0);
    double[] values = numbers(file, profile.path("y"), number);
    double[] centres = numbers(file, profile.path("x"), number);
    double[] good = numbers(file, profile.path("bbl"), number);
    if (values.length == 0
        || Stream.of(centres, good)
            .anyMatch(list -> list.length > 0 && list.length != values.length)) {
      throw file.refuse(
          "the profile of feature " + number + " does not list one value for each band");
    }
    Arrays.setAll(values, b -> good.length > 0 && good[b] == 0 ? Double.NaN : values[b]);
    String name =
        metadata
            .column("name")
            .map(column -> column.get(0))
            .filter(text -> !text.isEmpty())
            .orElse("material_" + number);
    return new Bands(profile.path("xUnit").asText(""), centres)
        .library(file, List.of(name), new double[][] {values})
        .with(metadata);
  }

  private static double[] numbers(Location file, JsonNode list, int feature) {
    return Streams.of(list.elements())
        .mapToDouble(
            value -> {
              if (!value.isNumber() && !value.isNull() && !value.isBoolean()) {
                throw file.refuse(
                    "the profile of feature "
                        + feature
                        + " holds "
                        + Text.quote(value.toString())
                        + ", which is not a number");
              }
              return value.isNull() ? Double.NaN : value.asDouble();
            })
        .toArray();
  }
}
