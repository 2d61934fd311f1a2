package io.unmix.internal.zones;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.Feature;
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
    Placement placement = Placement.forLayer(layer, maps, notices);
    List<Outline> placed = placement.polygons(layer, notices);
    Map<String, List<Feature>> zones = new LinkedHashMap<>();
    for (Feature feature : layer.features().stream().filter(it -> !it.isEmpty()).toList()) {
      int number = feature.number();
      String label = labels.map(all -> all.get(number - 1)).orElse(Integer.toString(number));
      String name =
          label.isEmpty() ? "feature " + number : label.equals(ALL) ? ALL + " (zone)" : label;
      zones.computeIfAbsent(name, key -> new ArrayList<>()).add(feature);
    }
    zones.entrySet().stream()
        .filter(zone -> zone.getValue().size() > 1)
        .findFirst()
        .map(
            zone ->
                Text.format(
                    "Features of %s that share a name, as %d do %s, are one zone.",
                    layer.file().name(), zone.getValue().size(), Text.quote(zone.getKey())))
        .ifPresent(text -> notices.accept(Notice.note("zones-merged", text)));
    GroundArea ground = GroundArea.of(maps).orElse(null);
    DoubleBinaryOperator area =
        ground == null ? (line, sample) -> Double.NaN : ground.continued(maps);
    List<Outline> outlines = new ArrayList<>();
    List<ZoneSize> sizes = new ArrayList<>();
    for (List<Feature> zone : zones.values()) {
      List<Outline> parts = zone.stream().map(feature -> placed.get(feature.number() - 1)).toList();
      outlines.add(Outline.union(parts, maps.lines(), maps.samples()));
      sizes.add(ZoneSize.of(placement.whole(zone), maps.lines(), area));
    }
    List<String> names = Streams.joined(List.of(ALL), List.copyOf(zones.keySet()));
    return new Zones(names, outlines, sizes, maps.samples(), ground);
  }
}
