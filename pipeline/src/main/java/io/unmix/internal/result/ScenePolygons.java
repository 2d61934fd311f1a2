package io.unmix.internal.result;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.json.Json;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.math.synthetic.SyntheticScene;
import io.unmix.internal.scene.Region;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The GeoJSON that a field survey of a synthetic scene would give. Training areas lie in the
 * western half and plots in the eastern one, so no pixel is in both.
 */
public record ScenePolygons(SceneRecipe recipe, SyntheticScene scene, List<String> materials) {
  /** Where a generated scene lies. */
  public static final MapGrid GRID =
      MapGrid.of(new double[] {500_000, 10, 0, 5_000_000, 0, -10}, "EPSG:32633");

  /** The side of a training area or a plot, in pixels. */
  private static final int SIDE = 3;

  private static final int CANDIDATES_ACROSS = 32;
  private static final int PLOTS_ACROSS = 5;

  private record Patch(Region region, double[] fractions) {}

  /** Refuses a scene that has no room for a patch in each half. */
  public ScenePolygons {
    if (recipe.lines() < SIDE || recipe.samples() < 2 * SIDE) {
      throw new BadInputException(
          Text.format(
              "--polygons needs at least %d --lines and %d --samples, got %d and %d",
              SIDE, 2 * SIDE, recipe.lines(), recipe.samples()));
    }
  }

  /** Each material's purest patch, with its name in the field {@code material}. */
  public String training() {
    List<Patch> candidates = patches(west(), CANDIDATES_ACROSS);
    ObjectNode layer = layer();
    for (int j = 0; j < materials.size(); j++) {
      int material = j;
      Patch purest =
          Collections.max(
              candidates, Comparator.comparingDouble(patch -> patch.fractions[material]));
      add(layer, purest.region).put("material", materials.get(j));
    }
    return Json.text(layer);
  }

  /** Evenly spread patches, with a field for the true fraction of each material. */
  public String plots() {
    ObjectNode layer = layer();
    for (Patch plot : patches(east(), PLOTS_ACROSS)) {
      ObjectNode fields = add(layer, plot.region);
      for (int j = 0; j < materials.size(); j++) {
        fields.put(materials.get(j), plot.fractions[j]);
      }
    }
    return Json.text(layer);
  }

  /** The two halves, with their names in the field {@code name}. */
  public String zones() {
    ObjectNode layer = layer();
    add(layer, west()).put("name", "west");
    add(layer, east()).put("name", "east");
    return Json.text(layer);
  }

  private Region west() {
    return new Region(0, recipe.lines(), 0, recipe.samples() / 2);
  }

  private Region east() {
    return new Region(0, recipe.lines(), west().samples(), recipe.samples() - west().samples());
  }

  /** A lattice over one half, with at most {@code across} columns and twice as many rows. */
  private List<Patch> patches(Region half, int across) {
    List<Patch> patches = new ArrayList<>();
    int rows = Math.min(2 * across, half.lines() / SIDE);
    int columns = Math.min(across, half.samples() / SIDE);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        patches.add(
            patch(
                start(row, rows, half.lines()),
                half.sample() + start(column, columns, half.samples())));
      }
    }
    return patches;
  }

  /** Where a patch starts in the middle of one of some equal parts of a length. */
  private static int start(int part, int parts, int length) {
    return (int) ((long) part * length / parts) + (length / parts - SIDE) / 2;
  }

  private Patch patch(int line, int sample) {
    double[] mean = new double[materials.size()];
    for (int pixel = 0; pixel < SIDE * SIDE; pixel++) {
      Spectra.addScaled(
          mean, 1.0 / (SIDE * SIDE), scene.abundances(line + pixel / SIDE, sample + pixel % SIDE));
    }
    return new Patch(new Region(line, SIDE, sample, SIDE), mean);
  }

  private static ObjectNode layer() {
    ObjectNode layer = Json.object().put("type", "FeatureCollection");
    layer
        .putObject("crs")
        .put("type", "name")
        .putObject("properties")
        .put("name", "urn:ogc:def:crs:EPSG::" + GRID.epsg());
    return layer;
  }

  /** Adds a rectangle, and returns its fields. */
  private static ObjectNode add(ObjectNode layer, Region box) {
    ObjectNode feature = layer.withArray("features").addObject().put("type", "Feature");
    ArrayNode ring =
        feature.putObject("geometry").put("type", "Polygon").putArray("coordinates").addArray();
    for (int[] corner : new int[][] {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}) {
      double[] place =
          GRID.place(
              box.line() + corner[0] * box.lines(), box.sample() + corner[1] * box.samples());
      ring.addArray().add(place[0]).add(place[1]);
    }
    return feature.putObject("properties");
  }
}
