package io.unmix.internal.format.stac;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.json.Json;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The Items of a JSON file: one, or an ItemCollection. An Item of a collection has the path of that
 * file, followed by its id.
 *
 * @param byName by the last part of their paths
 */
public record Items(boolean collection, Map<String, Item> byName) {
  private static final Items NONE = new Items(false, Map.of());

  /** Other JSON is not parsed. A search may have found nothing. */
  private static final Pattern ITEMS =
      Pattern.compile("\"assets\"\\s*:|\"features\"\\s*:\\s*\\[\\s*]");

  /** None for any other path. */
  public static Items in(Location file) {
    if (!file.name().matches("(?i).*\\.(geo)?json")) {
      return NONE;
    }
    try {
      return file.once("items", () -> file.isFile() ? read(file) : NONE);
    } catch (IOException e) {
      throw file.refuse("cannot be read as JSON", e);
    }
  }

  /** The Item that a path names: a file of its own, or one of a collection. */
  public static Optional<Item> at(Location path) {
    Items around = in(path.parent());
    if (around.collection) {
      return Optional.of(
          Optional.ofNullable(around.byName.get(path.name()))
              .orElseThrow(
                  () -> path.parent().refuse("it has no Item with the id " + path.name())));
    }
    Items own = in(path);
    return own.collection ? Optional.empty() : own.byName.values().stream().findFirst();
  }

  private static Items read(Location file) throws IOException {
    String text = Text.decode(file.readAll(Limits.TEXT_BYTES, "a file of STAC Items"));
    if (!ITEMS.matcher(text).find()) {
      return NONE;
    }
    // Python writes a no-data value of NaN bare.
    JsonNode root =
        Json.reader()
            .with(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .readTree(text);
    JsonNode features = root.isArray() ? root : root.path("features");
    if (features.isArray() && features.isEmpty()) {
      throw file.refuse("it has no features, so the search has found no Item");
    }
    List<JsonNode> all =
        features.isArray() ? Streams.of(features.elements()).toList() : List.of(root);
    if (all.stream().noneMatch(feature -> feature.has("assets") && feature.has("properties"))) {
      return NONE;
    }
    if (Streams.of(root.path("links").elements())
            .anyMatch(link -> link.path("rel").asText().equals("next"))
        && features.isArray()
        && root.path("numberMatched").asInt(root.at("/context/matched").asInt(Integer.MAX_VALUE))
            > all.size()) {
      throw file.refuse(
          "this is only one page of a search. Save all Items, as pystac-client's item_collection() does, or remove the link 'next'");
    }
    Map<String, Item> items = new LinkedHashMap<>();
    for (JsonNode feature : all) {
      String id = feature.path("id").asText("item").replaceAll("^[._]|^$|[^\\p{L}\\d_.+-]", "-");
      Item item = new Item(file, feature);
      // Two catalogues may use one id, and two searches may find one Item.
      String name = id;
      for (int use = 2; items.containsKey(name) && !item.hasAssetsOf(items.get(name)); use++) {
        name = id + "_" + use;
      }
      items.put(name, item);
    }
    return new Items(features.isArray(), items);
  }
}
