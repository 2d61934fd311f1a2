package io.unmix.internal.format.vector;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/**
 * The features of a file, or of one of its layers.
 *
 * @param system nothing for a table of map coordinates that names none
 * @param files all that it was read from
 */
public record VectorLayer(
    List<Location> files, Optional<MapGrid> system, List<String> fields, List<Feature> features) {
  private static final int MOST_ATTRIBUTES = 256;
  private static final int MOST_LISTED = 50;

  /** The file that the user named. */
  public Location file() {
    return files.get(0);
  }

  /**
   * The attributes of some features, for a library of their spectra. Tags can make a field of every
   * feature, so past the first few hundred only the wanted one is taken.
   */
  public Metadata attributes(int[] some, String wanted) {
    Map<String, List<String>> columns = new LinkedHashMap<>();
    for (String field : fields) {
      if (columns.size() < MOST_ATTRIBUTES || field.equalsIgnoreCase(wanted)) {
        columns.put(field, values(field, Arrays.stream(some).mapToObj(features::get)));
      }
    }
    return new Metadata(Collections.unmodifiableMap(columns));
  }

  private static List<String> values(String field, Stream<Feature> some) {
    return some.map(feature -> feature.values().getOrDefault(field, "")).toList();
  }

  /**
   * Each feature's value in the field of a name, or in the only one that differs in letter case.
   */
  public Optional<List<String>> column(String name) {
    List<String> alike = fields.stream().filter(name::equalsIgnoreCase).toList();
    return alike.stream()
        .filter(field -> alike.size() == 1 || field.equals(name))
        .findFirst()
        .map(field -> values(field, features.stream()));
  }

  /** Each feature's value in the field that an option names. */
  public List<String> column(String field, String option) {
    Optional<List<String>> found = column(field);
    if (found.isEmpty()) {
      String own =
          fields.isEmpty() ? "It has no fields at all" : "Its fields are: " + listedFields();
      throw file().refuse("has no field " + Text.quote(field) + " for " + option + ". " + own);
    }
    return found.get();
  }

  /** For a message. */
  public String listedFields() {
    return Words.listed(fields, MOST_LISTED);
  }

  /** What it holds, as text for a fingerprint. */
  public String digest() {
    CRC32C sum = new CRC32C();
    for (Feature feature : features) {
      sum.update(
          (feature.number() + ":" + new TreeMap<>(feature.values()))
              .getBytes(StandardCharsets.UTF_8));
      for (double[] part : Streams.joined(feature.rings(), List.of(feature.points()))) {
        ByteBuffer bytes = ByteBuffer.allocate(part.length * Double.BYTES);
        bytes.asDoubleBuffer().put(part);
        sum.update(bytes);
      }
    }
    return system.map(MapGrid::system).orElse("") + fields + features.size() + " " + sum.getValue();
  }
}
