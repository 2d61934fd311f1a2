package io.unmix.internal.format.vector;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.passes.Streams;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryCollection;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;

/** Collects the features of a layer, and refuses those that are unusable or past the limits. */
final class LayerBuilder {
  /** A ring that crosses itself passes if the loops that it makes hold less of its area. */
  private static final double SLIVER = 0.01;

  private final GeometryFactory factory = new GeometryFactory();
  private final Location file;
  private final List<Feature> features = new ArrayList<>();
  private List<double[]> rings = new ArrayList<>();
  private DoubleStream.Builder points = DoubleStream.builder();
  private long vertices;

  LayerBuilder(Location file) {
    this.file = file;
  }

  /** Blames the feature that is being read. */
  BadInputException refuse(String cause) {
    return file.refuse("feature " + (features.size() + 1) + " " + cause);
  }

  BadInputException refuseLine() {
    return refuse(
        "is a line or a curve, and only points and polygons can be used. Buffer it, or convert it with ogr2ogr -nlt CONVERT_TO_LINEAR");
  }

  private void count(double... coordinates) {
    vertices += coordinates.length / 2;
    if (vertices > Limits.VERTICES) {
      throw file.refuse(
          Text.format(
              "it is past the limit of %,d vertices. Simplify it, or clip it to the image",
              Limits.VERTICES));
    }
    if (!Arrays.stream(coordinates).allMatch(value -> Math.abs(value) < 1e12)) {
      throw refuse("has a coordinate that is no number, or on no map. Correct it");
    }
  }

  void point(double x, double y) {
    count(x, y);
    points.add(x).add(y);
  }

  /** Adds a ring as it runs. Returns its area, which is positive if that is clockwise. */
  double ring(double[] ring) {
    count(ring);
    int last = ring.length - 2;
    if (ring.length < 8 || ring[0] != ring[last] || ring[1] != ring[last + 1]) {
      throw refuse(
          "has a ring that is not closed, or has fewer than three corners. Repair it with ogr2ogr -makevalid");
    }
    Coordinate[] corners = new Coordinate[ring.length / 2];
    Arrays.setAll(corners, i -> new Coordinate(ring[2 * i], ring[2 * i + 1]));
    double area = Rings.area(ring);
    Polygon polygon = factory.createPolygon(corners);
    if (!polygon.getExteriorRing().isSimple()
        && Math.abs(GeometryFixer.fix(polygon).getArea() - Math.abs(area))
            > SLIVER * Math.abs(area)) {
      throw refuse(
          "crosses itself, so its inside is not defined. Repair it with ogr2ogr -makevalid");
    }
    rings.add(ring);
    return area;
  }

  /** Adds a ring that may run either way. */
  void ring(double[] ring, boolean hole) {
    if (ring(ring) < 0 != hole) {
      Rings.reverse(ring);
    }
  }

  void add(Geometry geometry) {
    if (geometry instanceof GeometryCollection || geometry.isEmpty()) {
      for (int part = 0; part < geometry.getNumGeometries() && !geometry.isEmpty(); part++) {
        add(geometry.getGeometryN(part));
      }
    } else if (geometry instanceof Point point) {
      point(point.getX(), point.getY());
    } else if (geometry instanceof Polygon polygon) {
      for (int ring = -1; ring < polygon.getNumInteriorRing(); ring++) {
        Coordinate[] corners =
            (ring < 0 ? polygon.getExteriorRing() : polygon.getInteriorRingN(ring))
                .getCoordinates();
        ring(
            Arrays.stream(corners)
                .flatMapToDouble(corner -> DoubleStream.of(corner.x, corner.y))
                .toArray(),
            ring >= 0);
      }
    } else {
      throw refuseLine();
    }
  }

  /** Ends a feature. */
  void end(List<String> values) {
    if (features.size() == Limits.FEATURES) {
      throw file.refuse(
          Text.format(
              "it is past the limit of %,d features. Clip it to the image", Limits.FEATURES));
    }
    features.add(
        new Feature(
            features.size() + 1,
            rings,
            points.build().toArray(),
            values.stream().map(Text::oneLine).toList()));
    rings = new ArrayList<>();
    points = DoubleStream.builder();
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

  VectorLayer layer(List<Location> companions, Optional<MapGrid> system, List<String> fields) {
    if (features.stream().allMatch(Feature::isEmpty)) {
      throw file.refuse("it holds no point and no polygon");
    }
    for (Feature feature :
        system.filter(MapGrid::geographic).isPresent() ? features : List.<Feature>of()) {
      double[] first = feature.rings().isEmpty() ? feature.points() : feature.rings().get(0);
      if (first.length > 0 && (Math.abs(first[0]) > 360.5 || Math.abs(first[1]) > 90.5)) {
        throw file.refuse(
            "feature "
                + feature.number()
                + " lies at "
                + Text.number(first[0])
                + ", "
                + Text.number(first[1])
                + ", which is no longitude and latitude. Its coordinate system is missing or wrong; assign it with ogr2ogr -a_srs");
      }
    }
    return new VectorLayer(Streams.joined(List.of(file), companions), system, fields, features);
  }
}
