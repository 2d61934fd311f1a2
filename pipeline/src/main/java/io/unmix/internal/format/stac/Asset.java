package io.unmix.internal.format.stac;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One file of an Item, under its key. */
public record Asset(Item item, String key, JsonNode json) {
  /** Where STAC 1.1 describes bands, and the two extensions in which 1.0 does. */
  private static final List<String> LISTS = List.of("bands", "eo:bands", "raster:bands");

  private static final String ABSOLUTE = "/.*|file:/.*|[A-Za-z][\\w+.-]+://.*";

  /** Without any signature. */
  String address() {
    return json.path("href").asText().replaceFirst("\\?.*", "");
  }

  /** The last part of its address. */
  public String fileName() {
    return address().replaceFirst(".*/", "");
  }

  /** Whether its media type, or without one its file's name, holds a pattern. */
  public boolean isOfType(String pattern) {
    return Pattern.compile(pattern, Pattern.CASE_INSENSITIVE)
        .matcher(json.path("type").asText() + " " + fileName())
        .find();
  }

  /** Whether its key or one of its roles matches a pattern. */
  public boolean hasRole(String pattern) {
    return key.matches(pattern)
        || Streams.of(json.path("roles").elements())
            .anyMatch(role -> role.asText().matches(pattern));
  }

  /** A relative address starts at the Item's file, or else at the place that the Item came from. */
  public Location file() throws IOException {
    String href = json.path("href").asText();
    Location near = from(item.file(), href);
    Optional<String> self =
        Streams.of(item.json().path("links").elements())
            .filter(link -> link.path("rel").asText().equals("self"))
            .map(link -> link.path("href").asText())
            .filter(address -> address.matches(ABSOLUTE))
            .findFirst();
    return href.matches(ABSOLUTE) || self.isEmpty() || near.exists()
        ? near
        : from(from(item.file(), self.get()), href);
  }

  private static Location from(Location base, String href) {
    if (base.isOnWeb()) {
      return base.storage()
          .resolve(
              base.uri().resolve(href.replace(" ", "%20")).toString().replaceFirst("^s3:", "s3a:"));
    }
    return href.matches(ABSOLUTE)
        ? base.storage().resolve(href.replaceFirst("^s3:", "s3a:"))
        : base.parent().child(href);
  }

  /** How many bands it describes; 0 if it does not say. */
  public int bands() {
    return LISTS.stream().mapToInt(list -> json.path(list).size()).max().orElseThrow();
  }

  /** A field of a band by its name without a prefix, which it may inherit; empty if it has none. */
  public String text(int band, String name) {
    JsonNode properties = item.json().path("properties");
    // Before 1.0, an asset gave the numbers of its bands in the Item's list.
    Stream<JsonNode> own =
        LISTS.stream()
            .map(
                list ->
                    json.path(list).path(band).isInt()
                        ? properties.path(list).path(json.path(list).path(band).asInt())
                        : json.path(list).path(band));
    Stream<JsonNode> listed =
        LISTS.stream()
            .flatMap(list -> Streams.of(properties.path(list).elements()))
            .filter(each -> each.path("name").asText().equals(key));
    return Stream.of(own, listed, Stream.of(json, properties))
        .flatMap(nodes -> nodes)
        .flatMap(node -> Stream.of(name, "eo:" + name, "raster:" + name).map(node::path))
        .filter(value -> value.isValueNode() && !value.isNull())
        .map(JsonNode::asText)
        .findFirst()
        .orElse("");
  }

  /** The size of its pixels, or NaN. A resampled copy may have no gsd, or that of the sensor. */
  public double metres() {
    return number(0, text(0, "spatial_resolution").isEmpty() ? "gsd" : "spatial_resolution");
  }

  /** NaN if it has none. */
  public double number(int band, String name) {
    return NumberStyle.POINT.parse(text(band, name));
  }
}
