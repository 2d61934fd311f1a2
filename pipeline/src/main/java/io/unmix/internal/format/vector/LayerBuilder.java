package io.unmix.internal.format.vector;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Nesting;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.scene.HeapBudget;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Envelope;

/**
 * Collects the features of a layer, and refuses a layer that is past the limits. A feature that is
 * unusable is only marked, since it does no harm if it lies far from the image.
 */
final class LayerBuilder {
  private static final double[] NO_POINTS = {};

  /** A feature with its lists, and with its outline on the image. */
  private static final int FEATURE_BYTES = 256;

  /** A vertex as it was read, and on the image. */
  private static final int VERTEX_BYTES = 32;

  private final Location file;
  private final VectorFile.Wanted wanted;
  private final HeapBudget heap;
  private final List<Feature> features = new ArrayList<>();
  private final Set<String> fields = new LinkedHashSet<>();
  private final List<double[]> rings = new ArrayList<>();
  private Map<String, String> values = new HashMap<>();
  private DoubleStream.Builder points = DoubleStream.builder();
  private Envelope box = new Envelope();
  private String defect = "";
  private long vertices;

  LayerBuilder(Location file, VectorFile.Wanted wanted) {
    this.file = file;
    this.wanted = wanted;
    heap = new HeapBudget(file, "this layer", "clip it to the image");
  }

  /** Blames the feature that is being read. */
  BadInputException refuse(String cause) {
    return file.refuse("feature " + (features.size() + 1) + " " + cause);
  }

  BadInputException refuseType() {
    return refuse("is neither a point nor a polygon. Convert it with ogr2ogr -nlt MULTIPOLYGON");
  }

  /** Refuses the layer unless it has room for so many more vertices. */
  void checkRoom(long more) {
    if (vertices + more > Limits.VERTICES) {
      throw file.refuse(
          Text.format(
              "it is past the limit of %,d vertices. Simplify it, or clip it to the image",
              Limits.VERTICES));
    }
    heap.check(more * VERTEX_BYTES);
  }

  private void count(double... coordinates) {
    checkRoom(coordinates.length / 2);
    vertices += coordinates.length / 2;
    heap.spend(coordinates.length / 2L * VERTEX_BYTES);
    for (int at = 0; at < coordinates.length; at += 2) {
      if (!(Math.abs(coordinates[at]) + Math.abs(coordinates[at + 1]) < 1e12)) {
        throw refuse("has a coordinate that is no number, or on no map. Correct it");
      }
      box.expandToInclude(coordinates[at], coordinates[at + 1]);
    }
  }

  void checkDepth(int depth) {
    if (depth > Nesting.LIMIT) {
      throw refuse(Nesting.PAST);
    }
  }

  void point(double... pairs) {
    count(pairs);
    DoubleStream.of(pairs).forEach(points);
  }

  void line(double... coordinates) {
    count(coordinates);
    if (coordinates.length > 0) {
      defect = "is a line, and only points and polygons can be used. Buffer it, or remove it";
    }
  }

  /** Adds a ring as it runs. Returns its area, which is positive if that is clockwise. */
  double ring(double[] ring) {
    count(ring);
    int last = ring.length - 2;
    if (ring.length >= 8 && ring[0] == ring[last] && ring[1] == ring[last + 1]) {
      rings.add(ring);
    } else if (ring.length > 0) {
      openRing();
    }
    return Rings.area(ring);
  }

  void openRing() {
    defect =
        "has a ring that is not closed, or has fewer than three corners. Repair it with ogr2ogr -makevalid";
  }

  /** Adds a ring that may run either way. */
  void ring(double[] ring, boolean hole) {
    if (ring(ring) < 0 != hole) {
      Rings.reverse(ring);
    }
  }

  /** Adds a column of a table. Returns its name, which has a number if it was taken. */
  String declare(String name) {
    String unique = name;
    for (int copy = 2; !fields.add(unique); copy = Math.max(copy + 1, fields.size())) {
      unique = name + "_" + copy;
    }
    return unique;
  }

  /** Whether the values of a field are needed. Zones need only their names. */
  boolean keeps(String field) {
    return wanted.points() || field.equalsIgnoreCase(wanted.field());
  }

  /** Gives the feature a value, in a field that may be new. */
  void value(String field, String value) {
    if (fields.add(field)) {
      heap.spend(2L * HeapBudget.TEXT + field.length());
    }
    if (!value.isEmpty() && keeps(field)) {
      heap.spend(HeapBudget.TEXT + 16L + value.length());
      values.put(field, Normalizer.normalize(Text.oneLine(value), Normalizer.Form.NFC));
    }
  }

  void forgetValues() {
    values = new HashMap<>();
  }

  /** Ends a feature. */
  void end() {
    if (features.size() == Limits.FEATURES) {
      throw file.refuse(
          Text.format(
              "it is past the limit of %,d features. Clip it to the image", Limits.FEATURES));
    }
    heap.spend(FEATURE_BYTES);
    boolean sound = defect.isEmpty();
    double[] diagonal = {box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY()};
    List<double[]> kept = sound ? List.copyOf(rings) : List.of(diagonal);
    double[] places = sound ? points.build().toArray() : NO_POINTS;
    features.add(new Feature(features.size() + 1, kept, places, Map.copyOf(values), defect));
    rings.clear();
    forgetValues();
    points = DoubleStream.builder();
    box = new Envelope();
    defect = "";
  }

  /** Refuses a system that is not known. */
  MapGrid system(String text) {
    MapGrid system =
        MapGrid.ofSystem(
            text.replaceFirst("(?i)^(urn:ogc:def:crs|http.*/def/crs).EPSG\\W.*?(\\d+)$", "$2")
                .replaceFirst("(?i)^(\\S*CRS:?84h?|(EPSG:)?4979)$", "4326"));
    if (!system.hasSystem()) {
      throw file.refuse(
          (text.isBlank()
                  ? "it names no coordinate system"
                  : "its coordinate system " + Text.quote(text) + " is unknown")
              + ". Assign one with ogr2ogr -a_srs");
    }
    return system;
  }

  VectorLayer layer(List<Location> companions, Optional<MapGrid> system) {
    if (features.stream().allMatch(Feature::isEmpty)) {
      throw file.refuse("it holds no point and no polygon");
    }
    for (Feature feature :
        system.filter(MapGrid::geographic).isPresent() ? features : List.<Feature>of()) {
      double[] first = feature.rings().isEmpty() ? feature.points() : feature.rings().get(0);
      if (first.length > 0 && (Math.abs(first[0]) > 360.5 || Math.abs(first[1]) > 90.5)) {
        throw file.refuse(
            Text.format(
                "feature %d lies at %s, %s, which is no longitude and latitude. Its coordinate system is missing or wrong; assign it with ogr2ogr -a_srs",
                feature.number(), Text.number(first[0]), Text.number(first[1])));
      }
    }
    List<Location> files = Streams.joined(List.of(file), companions);
    return new VectorLayer(files, system, List.copyOf(fields), features);
  }
}
