package io.unmix.internal.format.vector;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.library.Metadata;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.storage.Location;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * The features of a file, or of one of its layers.
 *
 * @param system nothing for a table of map coordinates that names none
 * @param files all that it was read from
 */
public record VectorLayer(
    List<Location> files, Optional<MapGrid> system, List<String> fields, List<Feature> features) {
  /** The file that the user named. */
  public Location file() {
    return files.get(0);
  }

  /** The attributes, by field. */
  public Metadata attributes() {
    Metadata attributes = Metadata.NONE;
    for (int field = 0; field < fields.size(); field++) {
      int place = field;
      attributes =
          attributes.with(
              fields.get(field),
              features.stream()
                  .map(
                      feature -> place < feature.values().size() ? feature.values().get(place) : "")
                  .toList());
    }
    return attributes;
  }

  /** Each feature's value in the field that an option names. */
  public List<String> column(String field, String option) {
    return attributes()
        .column(field)
        .orElseThrow(
            () ->
                file()
                    .refuse(
                        "has no field "
                            + Text.quote(field)
                            + " for "
                            + option
                            + ". "
                            + (fields.isEmpty()
                                ? "It has no fields at all"
                                : "Its fields are: " + String.join(", ", fields))));
  }

  /** What it holds, as text for a fingerprint. */
  public String digest() {
    CRC32C sum = new CRC32C();
    for (Feature feature : features) {
      sum.update((feature.number() + ":" + feature.values()).getBytes(StandardCharsets.UTF_8));
      for (double[] part : Streams.joined(feature.rings(), List.of(feature.points()))) {
        ByteBuffer bytes = ByteBuffer.allocate(part.length * Double.BYTES);
        bytes.asDoubleBuffer().put(part);
        sum.update(bytes);
      }
    }
    return system.map(MapGrid::system).orElse("") + fields + features.size() + " " + sum.getValue();
  }
}
