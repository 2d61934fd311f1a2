package io.unmix.internal.zones;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.georef.GroundArea;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.ImageInfo;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The zones over which abundances are summed, on the grid of the maps. They may overlap.
 *
 * @param names all different, after that of the whole image
 * @param outlines one for each name but the first
 * @param sizes likewise
 * @param ground null if the size of a pixel is not known
 */
public record Zones(
    List<String> names,
    List<Outline> outlines,
    List<ZoneSize> sizes,
    int samples,
    @Nullable GroundArea ground)
    implements Serializable {
  public static final String ALL = "all";

  /** The whole image alone. */
  public static Zones of(ImageInfo maps) {
    return new Zones(
        List.of(ALL), List.of(), List.of(), maps.samples(), GroundArea.of(maps).orElse(null));
  }

  /**
   * With the polygons of a layer. Those that share a name are one zone, and those without one go by
   * their numbers.
   */
  public static Zones of(
      ImageInfo maps, VectorLayer layer, Optional<String> field, Consumer<Notice> notices) {
    Optional<List<String>> labels = field.map(name -> layer.column(name, "--zone-field"));
    List<Outline> outlines = Placement.ofPolygons(layer, maps, notices);
    Map<String, List<Integer>> parts = new LinkedHashMap<>();
    for (int i = 0; i < outlines.size(); i++) {
      String label = labels.isPresent() ? labels.get().get(i) : Integer.toString(i + 1);
      if (!layer.features().get(i).isEmpty()) {
        parts
            .computeIfAbsent(
                label.isEmpty()
                    ? "feature " + (i + 1)
                    : label.equals(ALL) ? ALL + " (zone)" : label,
                name -> new ArrayList<>())
            .add(i);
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
    List<List<double[]>> rings = Placement.wholeRings(layer, maps);
    GroundArea ground = GroundArea.of(maps).orElse(null);
    DoubleBinaryOperator area =
        ground == null ? (line, sample) -> Double.NaN : ground.continued(maps);
    return new Zones(
        Streams.joined(List.of(ALL), List.copyOf(parts.keySet())),
        parts.values().stream()
            .map(
                some ->
                    Outline.union(
                        some.stream().map(outlines::get).toList(), maps.lines(), maps.samples()))
            .toList(),
        parts.values().stream()
            .map(
                some ->
                    ZoneSize.of(
                        some.stream().flatMap(i -> rings.get(i).stream()).toList(),
                        maps.lines(),
                        area))
            .toList(),
        maps.samples(),
        ground);
  }
}
