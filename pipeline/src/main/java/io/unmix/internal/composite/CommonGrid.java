package io.unmix.internal.composite;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.georef.MapProjection;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import io.unmix.internal.zones.Placement;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;

/**
 * The grid of a composite, and the results that touch it.
 *
 * @param scene the grid's size and place, with any area of interest as its mask. It has no pixels
 * @param warps by result, in the order of their dates
 */
public record CommonGrid(Scene scene, List<String> materials, Map<Observation, Warp> warps) {
  /** The pixels by which a corner may miss a line of the grid and still count as on it. */
  private static final double SLACK = 1e-3;

  /** A result's outline is sampled about every so many pixels, in at most so many steps. */
  private static final int SPACING = 64;

  private static final int MOST_STEPS = 32;
  private static final double DEGREE_METRES = 111_320;

  /**
   * A grid is taken for a mistake if it is larger than this, and than so many times its results.
   */
  private static final long ANY_GRID = 1 << 27;

  private static final long GROWTH = 200;

  private record Blank(ImageInfo info) implements Raster {
    @Override
    public Reader open() {
      throw new UnsupportedOperationException("a grid has no pixels");
    }
  }

  /**
   * The grid of most of some results, or else one of a given system or size of pixel, over all of
   * them.
   *
   * @param limit cuts that to any area of interest
   */
  public static CommonGrid of(
      List<Observation> all,
      Optional<MapGrid> system,
      Optional<Double> resolution,
      Location output,
      UnaryOperator<Scene> limit) {
    List<String> materials = all.get(0).summary().materials();
    MapGrid lattice = lattice(all, system, resolution, output);
    ImageInfo anchor = image(output, lattice, 1, 1, materials);
    Map<String, Placement> placements = new HashMap<>();
    List<Envelope> boxes = new ArrayList<>();
    Envelope union = new Envelope();
    for (Observation each : all) {
      Placement placement =
          placements.computeIfAbsent(
              each.grid().system(),
              any -> new Placement(each.grid(), each.maps().info().file(), anchor));
      boxes.add(footprint(each, placement, union));
    }
    if (union.isNull() || Math.max(union.getWidth(), union.getHeight()) > 1 << 30) {
      throw output.refuse(
          "the results do not fit on a grid in "
              + lattice.systemName()
              + ". Check --crs and --resolution");
    }

    int top = (int) Math.floor(union.getMinY() + SLACK);
    int left = (int) Math.floor(union.getMinX() + SLACK);
    int lines = Math.max(1, (int) Math.ceil(union.getMaxY() - SLACK) - top);
    int samples = Math.max(1, (int) Math.ceil(union.getMaxX() - SLACK) - left);
    Scene scene =
        limit.apply(
            Scene.of(new Blank(image(output, lattice.from(top, left), lines, samples, materials))));
    ImageInfo info = scene.info();
    if (info.pixels()
        > ANY_GRID + GROWTH * all.stream().mapToLong(each -> each.maps().info().pixels()).sum()) {
      throw output.refuse(
          Text.format(
              "a grid of %,d lines x %,d samples is past the limit of %d times the results' pixels. Choose a larger --resolution, or with --aoi a smaller area",
              info.lines(), info.samples(), GROWTH));
    }

    MapGrid grid = MapGrid.of(info.georeference()).orElseThrow();
    double[] corner = lattice.pixel(grid.transform()[0], grid.transform()[3]);
    Map<Observation, Warp> warps = new LinkedHashMap<>();
    for (int i = 0; i < all.size(); i++) {
      boxes.get(i).translate(-corner[0], -corner[1]);
      if (boxes
          .get(i)
          .intersects(new Envelope(SLACK, info.samples() - SLACK, SLACK, info.lines() - SLACK))) {
        warps.put(all.get(i), Warp.of(all.get(i), grid, boxes.get(i), materials));
      }
    }
    if (warps.isEmpty()) {
      throw output.refuse("no result touches the polygons of --aoi. Choose others");
    }
    return new CommonGrid(scene, materials, warps);
  }

  private static ImageInfo image(
      Location output, MapGrid grid, int lines, int samples, List<String> materials) {
    return ImageInfo.of(
            "Composite", List.of(output), lines, samples, materials.size(), SampleType.FLOAT32)
        .with(grid.georeference());
  }

  /**
   * A grid whose first pixel lies amid one of the results. The map is cut open on the far side of
   * the globe from there, so longitudes run on past 180 degrees.
   */
  private static MapGrid lattice(
      List<Observation> all,
      Optional<MapGrid> system,
      Optional<Double> resolution,
      Location output) {
    List<Observation> own =
        system
            .map(wanted -> all.stream().filter(each -> each.grid().hasSystemOf(wanted)).toList())
            .orElse(all);
    Observation usual =
        most(most(own.isEmpty() ? all : own, grid -> grid.system()), CommonGrid::alignment).get(0);
    MapGrid grid =
        usual.grid().from(usual.maps().info().lines() / 2, usual.maps().info().samples() / 2);
    if (!own.isEmpty() && resolution.isEmpty()) {
      return grid;
    }

    MapGrid target = own.isEmpty() ? system.orElseThrow() : grid;
    double[] place = grid.place(0, 0);
    double size = Math.hypot(grid.transform()[1], grid.transform()[4]);
    if (own.isEmpty()) {
      MapProjection from = projection(grid, usual.directory());
      MapProjection to = projection(target, output);
      double[] degrees = from.toDegrees(place);
      place = to.fromDegrees(degrees[0], degrees[1]);
      size *= metres(grid, from) / metres(target, to);
    }
    size = resolution.orElse(Double.parseDouble(Words.rounded(size, 4)));
    if (!Double.isFinite(place[0] + place[1])) {
      throw usual
          .directory()
          .refuse("it lies beyond what " + target.systemName() + " can map. Choose another --crs");
    }
    if (target.geographic() && resolution.isPresent() && size > 1) {
      throw output.refuse(
          "its grid is in degrees, and so is --resolution, which may be at most 1. For metres, name a projection with --crs");
    }
    double west = size * Math.floor(place[0] / size);
    return target.at(new double[] {west, size, 0, size * Math.floor(place[1] / size), 0, -size});
  }

  private static MapProjection projection(MapGrid grid, Location owner) {
    return MapProjection.of(grid)
        .orElseThrow(
            () ->
                owner.refuse(
                    "Unmix cannot convert "
                        + grid.systemName()
                        + ". Leave --crs out, or choose another"));
  }

  private static double metres(MapGrid grid, MapProjection projection) {
    return projection.unit() * (grid.geographic() ? DEGREE_METRES : 1);
  }

  /** The largest group of results whose grids agree in something; of equal ones, the earliest. */
  private static List<Observation> most(List<Observation> all, Function<MapGrid, Object> trait) {
    return all.stream()
        .collect(
            Collectors.groupingBy(
                each -> trait.apply(each.grid()), LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .reduce((one, other) -> other.size() > one.size() ? other : one)
        .orElseThrow();
  }

  /** Equal for grids whose pixels coincide. */
  private static Object alignment(MapGrid grid) {
    double[] t = grid.transform();
    return Stream.concat(
            DoubleStream.of(t[1], t[2], t[4], t[5]).mapToObj(step -> (float) step + 0f),
            Arrays.stream(grid.pixel(0, 0))
                .mapToObj(at -> Math.floorMod(Math.round(at * 100), 100)))
        .toList();
  }

  /** Adds a result to a union of pixels, and returns a box that surely holds it. */
  private static Envelope footprint(Observation result, Placement placement, Envelope union) {
    ImageInfo info = result.maps().info();
    int steps = Math.min(MOST_STEPS, 2 + Math.max(info.lines(), info.samples()) / SPACING);
    Envelope box = new Envelope();
    boolean whole = true;
    for (double row = 0; row <= steps; row++) {
      for (double column = 0; column <= steps; column++) {
        double[] pixel =
            placement.pixel(
                result.grid().place(info.lines() * row / steps, info.samples() * column / steps));
        if (Double.isFinite(pixel[0] + pixel[1])) {
          box.expandToInclude(pixel[0], pixel[1]);
        } else {
          whole = false;
        }
      }
    }
    union.expandToInclude(box);
    // A converted edge bulges between its samples.
    box.expandBy(placement.converts() ? box.getDiameter() / steps / 2 : 0);
    return whole ? box : new Envelope(-1e12, 1e12, -1e12, 1e12);
  }

  /** Where it lies. */
  public MapGrid place() {
    return MapGrid.of(scene.info().georeference()).orElseThrow();
  }
}
