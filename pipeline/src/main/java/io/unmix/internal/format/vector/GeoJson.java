package io.unmix.internal.format.vector;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.format.text.Encoding;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads GeoJSON, a feature at a time. */
final class GeoJson {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private final LayerBuilder layer;
  private final Set<String> fields = new LinkedHashSet<>();

  private GeoJson(Location file) {
    layer = new LayerBuilder(file);
  }

  static VectorLayer read(Location file) throws IOException {
    GeoJson reader = new GeoJson(file);
    ObjectNode rest = JSON.createObjectNode();
    try (JsonParser parser = JSON.createParser(Encoding.of(file::open).reader('\t'))) {
      parser.nextToken();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        if (parser.nextToken() == JsonToken.START_ARRAY && name.equals("features")) {
          while (parser.nextToken() != JsonToken.END_ARRAY) {
            reader.feature(parser.readValueAsTree());
          }
        } else {
          rest.set(name, parser.readValueAsTree());
        }
      }
      if (parser.nextToken() != null) {
        throw file.refuse(
            "more follows its first GeoJSON object. Convert it to one collection with ogr2ogr");
      }
    } catch (JacksonException e) {
      throw file.refuse(
          "the GeoJSON is damaged or truncated"
              + (e.getLocation() == null ? "" : " on line " + e.getLocation().getLineNr()));
    }
    if (!rest.path("type").asText("FeatureCollection").equals("FeatureCollection")) {
      reader.feature(rest.has("geometry") ? rest : JSON.createObjectNode().set("geometry", rest));
    }
    JsonNode named = rest.path("crs").path("properties");
    MapGrid system =
        reader.layer.system(
            rest.hasNonNull("crs")
                ? named.path("name").asText(named.path("code").asText(""))
                : "4326");
    return reader.layer.layer(List.of(), Optional.of(system), List.copyOf(reader.fields));
  }

  private void feature(JsonNode feature) {
    geometry(feature.path("geometry"));
    JsonNode properties = feature.path("properties");
    properties.fieldNames().forEachRemaining(fields::add);
    layer.end(
        fields.stream()
            .map(properties::path)
            .map(value -> value.isDouble() ? Text.number(value.asDouble()) : value.asText(""))
            .toList());
  }

  private void geometry(JsonNode geometry) {
    JsonNode coordinates = geometry.path("coordinates");
    switch (geometry.path("type").asText("")) {
      case "" -> {}
      case "Point" -> point(coordinates);
      case "MultiPoint" -> coordinates.forEach(this::point);
      case "Polygon" -> polygon(coordinates);
      case "MultiPolygon" -> coordinates.forEach(this::polygon);
      case "GeometryCollection" -> geometry.path("geometries").forEach(this::geometry);
      case "LineString", "MultiLineString" -> throw layer.refuseLine();
      default ->
          throw layer.refuse("has the unknown type " + Text.quote(geometry.path("type").asText()));
    }
  }

  private static double number(JsonNode position, int axis) {
    return position.path(axis).asDouble(Double.NaN);
  }

  private void point(JsonNode position) {
    if (!position.isEmpty()) {
      layer.point(number(position, 0), number(position, 1));
    }
  }

  private void polygon(JsonNode rings) {
    for (int i = 0; i < rings.size(); i++) {
      JsonNode positions = rings.path(i);
      double[] ring = new double[2 * positions.size()];
      Arrays.setAll(ring, at -> number(positions.path(at / 2), at % 2));
      layer.ring(ring, i > 0);
    }
  }
}
