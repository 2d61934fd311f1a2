package io.unmix.internal.format.vector;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import io.unmix.internal.format.text.Encoding;
import io.unmix.internal.format.text.Nesting;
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
   * An array of positions, or one position.
   *
   * @param depth of the arrays around it, within the coordinates; -1 for a lone position
   * @param first whether it starts the array that holds it, as an outer ring does
   */
  private record Positions(double[] pairs, int depth, boolean first) {}

  private final LayerBuilder layer;
  private final JsonParser parser;
  private final Set<String> systems = new LinkedHashSet<>();

  /** How many objects have named a system. */
  private long named;

  private long vertices;

  private GeoJson(LayerBuilder layer, JsonParser parser) {
    this.layer = layer;
    this.parser = parser;
  }

  static VectorLayer read(Location file, VectorFile.Wanted wanted) throws IOException {
    LayerBuilder layer = new LayerBuilder(file, wanted);
    try (JsonParser parser = JSON.createParser(Encoding.of(file::open).reader('\t'))) {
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
    if (depth > Nesting.LIMIT) {
      throw layer.refuse(Nesting.PAST);
    }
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
    List<Positions> coordinates = new ArrayList<>();
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      parser.nextToken();
      switch (name.strip().toLowerCase(Locale.ROOT)) {
        case "type" -> type = scalar();
        case "id" -> id = Optional.of(scalar());
        case "crs" -> system();
        case "properties" -> ownId = properties();
        case "geometry", "geometries" -> objects(false, depth + 1);
        case "coordinates" -> coordinates(0, true, coordinates);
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

  /** Adds the arrays of positions in an array. If that is a position itself, it is returned. */
  private double[] coordinates(int depth, boolean first, List<Positions> found) throws IOException {
    if (depth > Nesting.LIMIT) {
      throw layer.refuse(Nesting.PAST);
    }
    if (!parser.isExpectedStartArrayToken() || parser.nextToken() == JsonToken.END_ARRAY) {
      parser.skipChildren();
      return new double[0];
    }
    if (!parser.isExpectedStartArrayToken()) {
      layer.checkRoom(++vertices);
      double[] position = {Double.NaN, Double.NaN};
      for (int axis = 0; parser.currentToken() != JsonToken.END_ARRAY; axis++) {
        double value =
            parser.currentToken().isNumeric()
                ? parser.getDoubleValue()
                : NumberStyle.POINT.parse(scalar().strip());
        if (axis < position.length) {
          position[axis] = value;
        }
        parser.nextToken();
      }
      if (depth == 0) {
        found.add(new Positions(position, -1, true));
      }
      return position;
    }
    DoubleStream.Builder pairs = DoubleStream.builder();
    for (boolean start = true; parser.currentToken() != JsonToken.END_ARRAY; start = false) {
      for (double value : coordinates(depth + 1, start, found)) {
        pairs.add(value);
      }
      parser.nextToken();
    }
    Positions own = new Positions(pairs.build().toArray(), depth, first);
    if (own.pairs.length > 0) {
      found.add(own);
    }
    return new double[0];
  }

  private void geometry(String type, List<Positions> coordinates) {
    vertices = 0;
    for (Positions part : coordinates) {
      switch (type.strip().toLowerCase(Locale.ROOT)) {
        case "point", "multipoint" -> {
          for (int at = 0; at < part.pairs.length; at += 2) {
            layer.point(part.pairs[at], part.pairs[at + 1]);
          }
        }
        case "polygon" -> layer.ring(part.pairs, part.depth > 0 && !part.first);
        case "multipolygon" -> layer.ring(part.pairs, part.depth > 1 && !part.first);
        case "linestring", "multilinestring" -> layer.line(part.pairs);
        case "feature" -> {}
        default -> throw layer.refuse("has the unknown type " + Text.quote(type));
      }
    }
  }
}
