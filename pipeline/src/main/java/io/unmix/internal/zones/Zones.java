package io.unmix.internal.zones;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.georef.GroundArea;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.scene.ImageInfo;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The zones over which abundances are summed, on the grid of the maps. They may overlap.
 *
 * @param names all different, after that of the whole image
 * @param outlines one for each name but the first
 * @param ground null without a map
 */
public record Zones(
    List<String> names, List<Outline> outlines, int samples, @Nullable GroundArea ground)
    implements Serializable {
  public static final String ALL = "all";

  /** The whole image alone. */
  public static Zones of(ImageInfo maps) {
    return new Zones(List.of(ALL), List.of(), maps.samples(), GroundArea.of(maps).orElse(null));
  }

  /**
   * With the polygons of a layer. Those that share a name are one zone, and those without one go by
   * their numbers.
   */
  public static Zones of(
      ImageInfo maps, VectorLayer layer, Optional<String> field, Consumer<Notice> notices) {
    Optional<List<String>> labels = field.map(name -> layer.column(name, "--zone-field"));
    List<Outline> outlines = Placement.ofPolygons(layer, maps, notices);
    Map<String, List<Outline>> parts = new LinkedHashMap<>();
    for (int i = 0; i < outlines.size(); i++) {
      String label = labels.isPresent() ? labels.get().get(i) : Integer.toString(i + 1);
      if (!layer.features().get(i).isEmpty()) {
        parts
            .computeIfAbsent(
                label.isEmpty()
                    ? "feature " + (i + 1)
                    : label.equals(ALL) ? ALL + " (zone)" : label,
                name -> new ArrayList<>())
            .add(outlines.get(i));
      }
    }
    parts.entrySet().stream()
        .filter(zone -> zone.getValue().size() > 1)
        .findFirst()
        .ifPresent(
            zone ->
                notices.accept(
                    Notice.note(
                        "zones-merged",
                        "Features of "
                            + layer.file().name()
                            + " that share a name, as "
                            + zone.getValue().size()
                            + " do "
                            + Text.quote(zone.getKey())
                            + ", are one zone.")));
    return new Zones(
        Streams.joined(List.of(ALL), List.copyOf(parts.keySet())),
        parts.values().stream()
            .map(some -> Outline.union(some, maps.lines(), maps.samples()))
            .toList(),
        maps.samples(),
        GroundArea.of(maps).orElse(null));
  }

  /** What a reader of these zones' areas must know, if anything. */
  public Optional<Notice> caveat() {
    return ground == null
        ? Optional.of(
                Notice.note(
                    "no-areas",
                    "The size of a pixel on the ground is not known, so "
                        + Areas.FILE
                        + " gives no areas. Assign the image a coordinate system with gdal_edit -a_srs."))
            .filter(text -> !outlines.isEmpty())
        : Optional.of(
                Notice.warning(
                    "map-areas",
                    "Unmix does not know the image's projection, so "
                        + Areas.FILE
                        + " gives areas on the map. They are those on the ground only if the projection keeps areas; gdalwarp -t_srs changes it."))
            .filter(text -> ground.nominal());
  }
}
