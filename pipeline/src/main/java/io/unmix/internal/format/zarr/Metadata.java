package io.unmix.internal.format.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.internal.format.codec.Codec;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The document that describes an array: {@code .zarray}, or version 3's {@code zarr.json}. */
record Metadata(Location directory, JsonNode json) {
  private static final Pattern OLD_TYPE = Pattern.compile("[<>|]([biuf])([1248])");
  private static final Pattern NEW_TYPE = Pattern.compile("(?:u?int|float)(8|16|32|64)");
  private static final int MOST_SHARD_ENTRIES = 1 << 22;

  boolean isOld() {
    return json.path("zarr_format").asInt() == 2;
  }

  long[] shape() {
    return Streams.of(json.path("shape").elements()).mapToLong(JsonNode::asLong).toArray();
  }

  /** The number of values of a scalar or a vector. */
  long length() {
    return shape().length == 0 ? 1 : shape()[0];
  }

  /** Nothing for text, dates, complex numbers and structures. */
  Optional<SampleType> type() {
    Matcher old = OLD_TYPE.matcher(json.path("dtype").asText());
    if (old.matches()) {
      return SampleType.of(
          old.group(1).replace('b', 'u').charAt(0), Integer.parseInt(old.group(2)));
    }
    String name = json.path("data_type").asText().replace("bool", "uint8");
    Matcher current = NEW_TYPE.matcher(name);
    return current.matches()
        ? SampleType.of(name.charAt(0), Integer.parseInt(current.group(1)) / 8)
        : Optional.empty();
  }

  /** Nothing if it is null, which leaves zeros. */
  OptionalDouble fill() {
    JsonNode fill = json.path("fill_value");
    if (!fill.isTextual()) {
      return fill.isNumber() || fill.isBoolean()
          ? OptionalDouble.of(fill.asDouble())
          : OptionalDouble.empty();
    }
    String text = fill.asText();
    if (text.matches("0x\\p{XDigit}{" + 2 * type().orElseThrow().bytes() + "}")) {
      return OptionalDouble.of(
          type().orElseThrow().get(ByteBuffer.wrap(HexFormat.of().parseHex(text.substring(2))), 0));
    }
    require(text.matches("NaN|-?Infinity"), "fill_value");
    return OptionalDouble.of(Double.parseDouble(text));
  }

  /** Refuses all that it does not understand, since any of it could change the numbers. */
  ZarrArray array() {
    require(isOld() || json.path("zarr_format").asInt() == 3, "zarr_format");
    return isOld() ? old() : current();
  }

  private ZarrArray old() {
    int[] chunk = lengths(json.path("chunks"));
    require(json.path("order").asText().matches("[CF]"), "order");
    boolean reversed = json.path("order").asText().equals("F");
    List<Codec> codecs =
        Stream.concat(
                Streams.of(json.path("filters").elements()), Stream.of(json.path("compressor")))
            .filter(JsonNode::isObject)
            .map(codec -> codec(codec.path("id").asText()))
            .toList();
    return new ZarrArray(
        directory,
        chunk,
        IntStream.range(0, chunk.length).map(i -> reversed ? chunk.length - 1 - i : i).toArray(),
        type().orElseThrow(),
        json.path("dtype").asText().startsWith(">"),
        fill().orElse(0),
        codecs,
        new ZarrArray.Keys("", separator(json.path("dimension_separator").asText("."))),
        null);
  }

  private ZarrArray current() {
    require(json.at("/chunk_grid/name").asText().equals("regular"), "chunk_grid");
    require(json.path("storage_transformers").isEmpty(), "storage_transformers");
    int[] chunk = lengths(json.at("/chunk_grid/configuration/chunk_shape"));
    JsonNode steps = json.path("codecs");
    ZarrArray.Shards shards = null;
    if (steps.size() == 1 && steps.at("/0/name").asText().equals("sharding_indexed")) {
      JsonNode sharding = steps.at("/0/configuration");
      shards = shards(chunk, sharding);
      chunk = lengths(sharding.path("chunk_shape"));
      steps = sharding.path("codecs");
    }
    int[] order = IntStream.range(0, chunk.length).toArray();
    boolean bigEndian = false;
    List<Codec> codecs = new ArrayList<>();
    for (JsonNode step : steps) {
      String name = step.path("name").asText(step.asText());
      if (name.equals("transpose")) {
        order = transposed(order, step.at("/configuration/order"));
      } else if (name.equals("bytes")) {
        bigEndian = step.at("/configuration/endian").asText().equals("big");
      } else {
        codecs.add(codec(name));
      }
    }
    String encoding = json.at("/chunk_key_encoding/name").asText();
    require(encoding.matches("default|v2"), "chunk_key_encoding");
    boolean usual = encoding.equals("default");
    String separator =
        json.at("/chunk_key_encoding/configuration/separator").asText(usual ? "/" : ".");
    return new ZarrArray(
        directory,
        chunk,
        order,
        type().orElseThrow(),
        bigEndian,
        fill().orElse(0),
        codecs,
        new ZarrArray.Keys(usual ? "c" : "", separator(separator)),
        shards);
  }

  /** Refuses a codec that is not supported. */
  Codec codec(String name) {
    return switch (name.toLowerCase(Locale.ROOT).replaceFirst("^numcodecs\\.", "")) {
      case "zlib" -> Codec.DEFLATE;
      case "gzip" -> Codec.GZIP;
      case "zstd" -> Codec.ZSTD;
      case "lz4" -> Codec.LZ4;
      case "blosc" -> Codec.BLOSC;
      case "crc32c" -> Codec.CRC32C;
      default ->
          throw directory.refuse(
              "the Zarr codec or filter "
                  + Text.quote(name)
                  + " is not supported. Save the array with zstd, blosc, gzip, zlib or lz4, and no filter");
    };
  }

  private int[] transposed(int[] order, JsonNode permutation) {
    int[] places = Streams.of(permutation.elements()).mapToInt(JsonNode::asInt).toArray();
    require(
        Arrays.equals(
            Arrays.stream(places).sorted().toArray(), IntStream.range(0, order.length).toArray()),
        "transpose");
    return Arrays.stream(places).map(place -> order[place]).toArray();
  }

  private ZarrArray.Shards shards(int[] outer, JsonNode sharding) {
    int[] inner = lengths(sharding.path("chunk_shape"));
    int[] counts = IntStream.range(0, outer.length).map(i -> outer[i] / inner[i]).toArray();
    JsonNode index = sharding.path("index_codecs");
    String names =
        Streams.of(index.elements())
            .map(step -> step.path("name").asText())
            .collect(Collectors.joining(" "));
    require(
        IntStream.range(0, outer.length).allMatch(i -> outer[i] % inner[i] == 0)
            && Arrays.stream(counts).asDoubleStream().reduce(1, (a, b) -> a * b)
                <= MOST_SHARD_ENTRIES
            && names.matches("bytes( crc32c)?")
            && !index.at("/0/configuration/endian").asText().equals("big"),
        "sharding_indexed");
    return new ZarrArray.Shards(
        counts, sharding.path("index_location").asText().equals("start"), index.size() == 2);
  }

  private String separator(String text) {
    require(text.matches("[./]"), "separator");
    return text;
  }

  private int[] lengths(JsonNode list) {
    require(
        list.size() == shape().length
            && Streams.of(list.elements()).allMatch(n -> n.isInt() && n.asInt() > 0),
        "chunk shape");
    return Streams.of(list.elements()).mapToInt(JsonNode::asInt).toArray();
  }

  private void require(boolean understood, String field) {
    if (!understood) {
      throw directory.refuse(
          "its "
              + field
              + " is damaged or not supported. Save the array again with Zarr's defaults");
    }
  }
}
