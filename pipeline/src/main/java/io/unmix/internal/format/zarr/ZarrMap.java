package io.unmix.internal.format.zarr;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.luben.zstd.Zstd;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.json.Json;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.Region;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The layout of a map as a group of Zarr version 2: float32 by band, y and x, with the names of the
 * bands, the coordinates of the pixels' centres, and the system as both GDAL and CF state it.
 *
 * @param name that of the array
 */
public record ZarrMap(
    String name, int lines, int samples, List<String> bands, float noData, @Nullable MapGrid grid)
    implements Serializable {
  private static final int CHUNK_PIXELS = 1 << 18;
  private static final int SQUARE_SIDE = 512;

  /** What one task holds of a map, in values. */
  private static final int PIECE_VALUES = 1 << 24;

  private static final String MAPPING = "spatial_ref";

  /** So few that a row of chunks, in all bands, is a task's share. */
  public int chunkLines() {
    int wanted = Math.max(SQUARE_SIDE, CHUNK_PIXELS / samples);
    return Math.min(
        lines, Integer.highestOneBit(Math.max(1, Math.min(wanted, piecePixels() / samples))));
  }

  /** The width of a chunk. */
  public int chunkSamples() {
    return Math.min(samples, Math.min(piecePixels(), CHUNK_PIXELS / chunkLines()));
  }

  private int piecePixels() {
    return PIECE_VALUES / bands.size();
  }

  /** Runs of consecutive pixels that are made of whole chunks, and together are the map. */
  public List<Region> pieces() {
    List<Region> pieces = new ArrayList<>();
    int width =
        samples <= piecePixels() ? samples : piecePixels() / chunkSamples() * chunkSamples();
    for (long line = 0; line < lines; line += chunkLines()) {
      for (long sample = 0; sample < samples; sample += width) {
        pieces.add(
            new Region(
                (int) line,
                (int) Math.min(chunkLines(), lines - line),
                (int) sample,
                (int) Math.min(width, samples - sample)));
      }
    }
    return pieces;
  }

  /**
   * The files of a piece's chunks by their paths in the store, from its values pixel after pixel.
   */
  public Stream<Map.Entry<String, byte[]>> chunks(Region piece, FloatBuffer values) {
    int columns = (piece.samples() - 1) / chunkSamples() + 1;
    return IntStream.range(0, columns * bands.size())
        .mapToObj(i -> chunk(piece, values, i % bands.size(), i / bands.size() * chunkSamples()));
  }

  private Map.Entry<String, byte[]> chunk(Region piece, FloatBuffer values, int band, int first) {
    int width = chunkSamples();
    int step = bands.size();
    float[] plane = new float[chunkLines() * width];
    Arrays.fill(plane, noData);
    int count = Math.min(width, piece.samples() - first);
    for (int line = 0; line < piece.lines(); line++) {
      int from = (line * piece.samples() + first) * step + band;
      for (int i = 0; i < count; i++) {
        plane[line * width + i] = values.get(from + i * step);
      }
    }
    ByteBuffer bytes = buffer(plane.length * Float.BYTES);
    bytes.asFloatBuffer().put(plane);
    return Map.entry(
        name
            + "/"
            + band
            + "."
            + piece.line() / chunkLines()
            + "."
            + (piece.sample() + first) / width,
        Zstd.compress(bytes.array(), 1));
  }

  /** Whether coordinates along x and y can state a grid. */
  public static boolean isUpright(MapGrid grid) {
    return grid.transform()[2] == 0 && grid.transform()[4] == 0;
  }

  /** Writes all but the map's chunks. */
  public void describe(Location store, String description) throws IOException {
    ObjectNode documents = JsonNodeFactory.instance.objectNode();
    documents.putObject(".zgroup").put("zarr_format", 2);
    documents.putObject(".zattrs").put("title", description);
    ObjectNode attributes =
        declare(
            documents,
            name,
            "<f4",
            List.of("band", "y", "x"),
            List.of(bands.size(), lines, samples),
            List.of(1, chunkLines(), chunkSamples()));
    attributes.put("long_name", description);
    ((ObjectNode) documents.required(name + "/.zarray")).put("fill_value", noData);
    int letters =
        Math.max(
            1,
            bands.stream().mapToInt(band -> band.codePointCount(0, band.length())).max().orElse(1));
    ByteBuffer names = buffer(bands.size() * letters * Integer.BYTES);
    for (int band = 0; band < bands.size(); band++) {
      names.asIntBuffer().put(band * letters, bands.get(band).codePoints().toArray());
    }
    vector(documents, store, "band", "<U" + letters, bands.size(), names);
    if (grid != null) {
      place(grid, documents, store, attributes);
    }
    for (String file : Streams.of(documents.fieldNames()).toList()) {
      store.child(file).write(text(documents.required(file)));
    }
    store
        .child(".zmetadata")
        .write(
            text(
                JsonNodeFactory.instance
                    .objectNode()
                    .put("zarr_consolidated_format", 1)
                    .set("metadata", documents)));
  }

  private void place(MapGrid grid, ObjectNode documents, Location store, ObjectNode attributes)
      throws IOException {
    attributes.put("grid_mapping", MAPPING).put("coordinates", MAPPING);
    ObjectNode mapping = declare(documents, MAPPING, "<i4", List.of(), List.of(), List.of());
    write(store.child(MAPPING + "/0"), buffer(Integer.BYTES));
    mapping.put(
        "GeoTransform",
        Arrays.stream(grid.transform())
            .mapToObj(Double::toString)
            .collect(Collectors.joining(" ")));
    if (grid.hasSystem()) {
      ObjectNode crs = attributes.putObject("_CRS");
      if (grid.epsg() > 0) {
        crs.put("url", "http://www.opengis.net/def/crs/EPSG/0/" + grid.epsg());
        mapping.put("epsg_code", grid.system());
      }
      if (!grid.text().isEmpty()) {
        crs.put("wkt", grid.text());
        mapping.put("crs_wkt", grid.text());
      }
    }
    for (int axis = 0; axis < 2 && isUpright(grid); axis++) {
      int length = axis == 0 ? samples : lines;
      ByteBuffer centres = buffer(Math.multiplyExact(length, Double.BYTES));
      for (int i = 0; i < length; i++) {
        centres.putDouble(grid.centre(axis, i, i));
      }
      String letter = axis == 0 ? "x" : "y";
      vector(documents, store, letter, "<f8", length, centres)
          .put("axis", letter.toUpperCase(Locale.ROOT))
          .put(
              "standard_name",
              grid.geographic()
                  ? List.of("longitude", "latitude").get(axis)
                  : "projection_" + letter + "_coordinate");
    }
  }

  private static ObjectNode vector(
      ObjectNode documents, Location store, String name, String type, int length, ByteBuffer values)
      throws IOException {
    write(store.child(name + "/0"), values);
    return declare(documents, name, type, List.of(name), List.of(length), List.of(length));
  }

  /** Returns the array's attributes. */
  private static ObjectNode declare(
      ObjectNode documents,
      String name,
      String type,
      List<String> axes,
      List<Integer> shape,
      List<Integer> chunk) {
    ObjectNode array =
        documents
            .putObject(name + "/.zarray")
            .put("zarr_format", 2)
            .put("dtype", type)
            .put("order", "C")
            .putNull("fill_value")
            .putNull("filters");
    array.putObject("compressor").put("id", "zstd").put("level", 1);
    shape.forEach(array.putArray("shape")::add);
    chunk.forEach(array.putArray("chunks")::add);
    ObjectNode attributes = documents.putObject(name + "/.zattrs");
    axes.forEach(attributes.putArray("_ARRAY_DIMENSIONS")::add);
    return attributes;
  }

  /** Older Python readers take the documents for ASCII. */
  private static String text(JsonNode json) throws IOException {
    return Json.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII).writeValueAsString(json) + "\n";
  }

  private static void write(Location file, ByteBuffer values) throws IOException {
    try (OutputStream out = file.create()) {
      out.write(Zstd.compress(values.array(), 1));
    }
  }

  private static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
