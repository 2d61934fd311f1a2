package io.unmix.internal.format.vector;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.json.Json;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;

/**
 * Reads GeoJSON as it streams by, whatever the order of its members: a collection, a feature, a
 * geometry, or several of them in an array or one after the other.
 */
final class GeoJson {
  private static final ObjectReader JSON =
      Json.reader()
          .withFeatures(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_JAVA_COMMENTS,
              JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_SINGLE_QUOTES,
              JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES,
              JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS);

  /**
   * The positions of one array.
   *
   * @param depth of the arrays around each number
   * @param later whether it follows another in the array that holds it, as a hole does
   */
  private record Positions(DoubleStream.Builder pairs, int depth, boolean later) {}

  private final LayerBuilder layer;
  private final JsonParser parser;
  private final Set<String> systems = new LinkedHashSet<>();

  /** How many objects have named a system. */
  private long named;

  private GeoJson(LayerBuilder layer, JsonParser parser) {
    this.layer = layer;
    this.parser = parser;
  }

  static VectorLayer read(Location file, VectorFile.Wanted wanted) throws IOException {
    LayerBuilder layer = new LayerBuilder(file, wanted);
    try (JsonParser parser =
        JSON.createParser(Text.reader(file.open(), Text.charsetOf(file.open())))) {
      GeoJson reader = new GeoJson(layer, parser);
      while (parser.nextToken() != null) {
        long before = reader.named;
        reader.objects(true, 0);
        if (reader.named == before) {
          reader.systems.add("4326");
        }
      }
      if (reader.systems.stream().map(text -> layer.system(text).system()).distinct().count() > 1) {
        throw file.refuse("its features are in several coordinate systems. Convert them to one");
      }
      return layer.layer(List.of(), Optional.of(layer.system(reader.systems.iterator().next())));
    } catch (JacksonException e) {
      throw file.refuse(
          "the GeoJSON is damaged or truncated"
              + (e.getLocation() == null ? "" : " on line " + e.getLocation().getLineNr()));
    }
  }

  /** Reads an object or an array of them. Each is a feature, or else a part of the current one. */
  private void objects(boolean features, int depth) throws IOException {
    layer.checkDepth(depth);
    if (parser.isExpectedStartObjectToken()) {
      object(features, depth);
    } else if (parser.isExpectedStartArrayToken()) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        objects(features, depth + 1);
      }
    } else if (!NumberStyle.missing(parser.getText())) {
      throw layer.refuse("has " + Text.quote(parser.getText()) + " in place of an object");
    }
  }

  private void object(boolean feature, int depth) throws IOException {
    String type = "";
    Optional<String> id = Optional.empty();
    boolean collection = false;
    boolean ownId = false;
    List<Positions> coordinates = List.of();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      switch (name.strip().toLowerCase(Locale.ROOT)) {
        case "type" -> type = scalar();
        case "id" -> id = Optional.of(scalar());
        case "crs" -> system();
        case "properties" -> ownId = properties();
        case "geometry", "geometries" -> objects(false, depth + 1);
        case "coordinates" -> coordinates = coordinates();
        case "features" -> {
          collection = true;
          layer.forgetValues();
          objects(true, depth + 1);
        }
        default -> parser.skipChildren();
      }
    }
    geometry(type, coordinates);
    if (collection) {
      layer.forgetValues();
    } else if (feature) {
      if (id.isPresent() && !ownId) {
        layer.value("id", id.get());
      }
      layer.end();
    }
  }

  /** Empty for null, an array or an object. */
  private String scalar() throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.VALUE_NULL || token.isStructStart()) {
      parser.skipChildren();
      return "";
    }
    return token == JsonToken.VALUE_NUMBER_FLOAT
        ? Text.number(parser.getDoubleValue())
        : parser.getText();
  }

  private void system() throws IOException {
    JsonNode crs = JSON.readTree(parser);
    if (crs != null && !crs.isNull()) {
      JsonNode own = crs.path("properties");
      systems.add(own.path("name").asText(own.path("code").asText(crs.asText())).strip());
      named++;
    }
  }

  /** Returns whether one of them takes the name of the feature's id. */
  private boolean properties() throws IOException {
    boolean id = false;
    if (parser.isExpectedStartObjectToken()) {
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        parser.nextToken();
        layer.value(name.strip(), scalar());
        id |= name.equalsIgnoreCase("id");
      }
    }
    parser.skipChildren();
    return id;
  }

  /** How many brackets close between two positions tells whether a ring or a polygon ends. */
  private List<Positions> coordinates() throws IOException {
    List<Positions> found = new ArrayList<>();
    int depth = 0;
    int lowest = 0;
    for (long vertices = 0; parser.isExpectedStartArrayToken() || depth > 0; parser.nextToken()) {
      if (parser.isExpectedStartArrayToken()) {
        layer.checkDepth(++depth);
        continue;
      }
      if (parser.currentToken() != JsonToken.END_ARRAY) {
        layer.checkRoom(++vertices);
        if (found.isEmpty() || lowest < depth - 1) {
          found.add(
              new Positions(
                  DoubleStream.builder(), depth, !found.isEmpty() && lowest == depth - 2));
        }
        found.get(found.size() - 1).pairs.add(number()).add(number());
        while (parser.currentToken() != JsonToken.END_ARRAY) {
          number();
        }
        lowest = depth;
      }
      lowest = Math.min(lowest, --depth);
      if (depth == 0) {
        break;
      }
    }
    parser.skipChildren();
    return found;
  }

  /** Takes the next number of a position; NaN if it has no more. */
  private double number() throws IOException {
    JsonToken token = parser.currentToken();
    if (token == JsonToken.END_ARRAY) {
      return Double.NaN;
    }
    double value =
        token.isNumeric() ? parser.getDoubleValue() : NumberStyle.POINT.parse(scalar().strip());
    parser.nextToken();
    return value;
  }

  private void geometry(String type, List<Positions> coordinates) {
    for (Positions part : coordinates) {
      double[] pairs = part.pairs.build().toArray();
      switch (type.strip().toLowerCase(Locale.ROOT)) {
        case "point", "multipoint" -> layer.point(pairs);
        case "polygon" -> layer.ring(pairs, part.later);
        case "multipolygon" -> layer.ring(pairs, part.later && part.depth > 3);
        case "linestring", "multilinestring" -> layer.line(pairs);
        case "feature" -> {}
        default -> throw layer.refuse("has the unknown type " + Text.quote(type));
      }
    }
  }
}
