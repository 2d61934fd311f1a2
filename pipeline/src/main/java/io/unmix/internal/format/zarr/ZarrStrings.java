package io.unmix.internal.format.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a string, or a short vector of them in one chunk, as xarray writes the names of bands. */
final class ZarrStrings {
  private static final Pattern FIXED = Pattern.compile("<U(\\d{1,4})");

  private static final int MOST_BYTES = 1 << 21;

  private ZarrStrings() {}

  /** None for any other array. */
  static List<String> of(Metadata array) {
    JsonNode json = array.json();
    Matcher old = FIXED.matcher(json.path("dtype").asText());
    int width =
        old.matches()
            ? 4 * Integer.parseInt(old.group(1))
            : json.at("/data_type/configuration/length_bytes").asInt();
    List<String> codecs =
        (array.isOld()
                ? Stream.concat(
                    Streams.of(json.path("filters").elements()), Stream.of(json.path("compressor")))
                : Streams.of(json.path("codecs").elements()))
            .filter(JsonNode::isObject)
            .map(codec -> codec.path(array.isOld() ? "id" : "name").asText())
            .toList();
    long[] shape = array.shape();
    Location chunk = array.directory().child(array.isOld() ? "0" : "c");
    chunk = array.isOld() || shape.length == 0 ? chunk : chunk.child("0");
    long held =
        (array.isOld() ? json.at("/chunks/0") : json.at("/chunk_grid/configuration/chunk_shape/0"))
            .asLong(1);
    try {
      if ((width == 0 && !codecs.contains("vlen-utf8"))
          || codecs.contains("sharding_indexed")
          || shape.length > 1
          || array.length() > Math.min(held, Limits.BANDS)
          || !chunk.isFile()) {
        return List.of();
      }
      byte[] bytes = chunk.readAll(Limits.HEADER_BYTES, "the names of bands");
      for (int i = codecs.size() - 1; i >= 0; i--) {
        bytes =
            codecs.get(i).matches("bytes|vlen-utf8")
                ? bytes
                : array.codec(codecs.get(i)).decode(bytes, MOST_BYTES);
      }
      ByteBuffer in =
          ByteBuffer.wrap(bytes)
              .order(ByteOrder.LITTLE_ENDIAN)
              .position(width == 0 ? Integer.BYTES : 0);
      List<String> strings = new ArrayList<>();
      while (strings.size() < array.length()) {
        int length = width == 0 ? in.getInt() : width;
        strings.add(
            (width == 0 ? StandardCharsets.UTF_8 : Charset.forName("UTF-32LE"))
                .decode(in.slice(in.position(), length))
                .toString()
                .replace("\0", ""));
        in.position(in.position() + length);
      }
      return strings;
    } catch (IOException
        | IndexOutOfBoundsException
        | BufferUnderflowException
        | IllegalArgumentException e) {
      throw chunk.refuse("the names of the bands cannot be read. Copy or save the store again", e);
    }
  }
}
