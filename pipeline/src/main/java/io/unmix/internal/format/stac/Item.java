package io.unmix.internal.format.stac;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.Origin;
import io.unmix.internal.storage.Location;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One scene of a catalogue.
 *
 * @param file that holds its JSON
 */
public record Item(Location file, JsonNode json) {
  private static final int SECONDS_PER_DEGREE = 240;

  /** Its id, as it is written. */
  public String id() {
    return json.path("id").asText();
  }

  /** A property by its name, after any of the providers' prefixes; empty if there is none. */
  public String text(String name) {
    JsonNode properties = json.path("properties");
    return Stream.of("", "s2:", "earthsearch:", "sentinel:", "eo:")
        .map(prefix -> prefix + name)
        .filter(properties::hasNonNull)
        .map(properties::get)
        .map(value -> value.isValueNode() ? value.asText() : value.toString())
        .findFirst()
        .orElse("");
  }

  /** NaN if there is none, 1 for true and 0 for false. */
  public double number(String name) {
    return NumberStyle.POINT.parse(
        text(name).replaceFirst("(?i)true", "1").replaceFirst("(?i)false", "0"));
  }

  /** In the order in which they are written. */
  public List<Asset> assets() {
    JsonNode assets = json.path("assets");
    return Streams.of(assets.fieldNames())
        .map(key -> new Asset(this, key, assets.get(key)))
        .toList();
  }

  boolean hasAssetsOf(@Nullable Item other) {
    return other != null
        && assets().stream()
            .map(Asset::address)
            .toList()
            .equals(other.assets().stream().map(Asset::address).toList());
  }

  /** All names that it goes by, among which the provider's is. */
  public String names() {
    return String.join(
        " ",
        id(),
        text("product_uri"),
        text("product_id"),
        assets().stream().map(Asset::fileName).collect(Collectors.joining(" ")));
  }

  /** Its date in UTC, and its origin. */
  public Acquisition acquisition() {
    String stated = text("datetime").isEmpty() ? text("start_datetime") : text("datetime");
    OffsetDateTime time;
    try {
      time =
          OffsetDateTime.parse(stated.replace(' ', 'T'))
              .withOffsetSameInstant(ZoneOffset.UTC)
              .withNano(0);
    } catch (DateTimeParseException e) {
      throw refuse("has no datetime such as 2022-02-08T00:31:09Z, but '" + stated + "'");
    }
    // A pass over the western Pacific spans midnight in UTC, and none by day does in solar time.
    double longitude =
        footprint().stream()
            .mapToDouble(ring -> Math.IEEEremainder(ring[0], 360))
            .findFirst()
            .orElse(0);
    String day = time.plusSeconds((long) (longitude * SECONDS_PER_DEGREE)).toLocalDate().toString();
    Origin origin = new Origin(id(), time.toInstant().toString(), text("platform"), "");
    return new Acquisition(time.toLocalDate().toString(), 0, null, origin.completed(names(), day));
  }

  /** The outer rings of its geometry, in pairs of longitude and latitude; none if it has none. */
  public List<double[]> footprint() {
    JsonNode coordinates = json.at("/geometry/coordinates");
    Stream<JsonNode> polygons =
        switch (json.at("/geometry/type").asText()) {
          case "Polygon" -> Stream.of(coordinates);
          case "MultiPolygon" -> Streams.of(coordinates.elements());
          default -> Stream.empty();
        };
    return polygons
        .map(
            polygon ->
                Streams.of(polygon.path(0).elements())
                    .flatMapToDouble(
                        at -> DoubleStream.of(at.path(0).asDouble(), at.path(1).asDouble()))
                    .toArray())
        .filter(ring -> ring.length > 0)
        .toList();
  }

  /** An exception that names it, followed by what is wrong with it. */
  public BadInputException refuse(String cause) {
    return file.refuse("the Item " + id() + " " + cause);
  }
}
