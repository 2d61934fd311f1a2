package io.unmix.internal.composite;

import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.result.MapLayout;
import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.scene.Window;
import io.unmix.internal.zones.Placement;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Envelope;

/**
 * Gives each pixel of a composite's grid the values of the result's pixel that holds its centre.
 *
 * @param toMaps from the system of the grid to the result's pixels
 * @param box the pixels of the grid that the result may reach
 * @param bands the result's band for each material of the composite
 */
public record Warp(
    Raster maps, MapGrid grid, Placement toMaps, Envelope box, int[] bands, String overpass)
    implements Serializable {
  /** How far interpolated places may lie from converted ones where they are compared, in pixels. */
  private static final double TOLERANCE = 1.0 / 32;

  /** Puts a centre that lies on an edge in the same pixel, however it was rounded. */
  private static final double NUDGE = 1e-6;

  private static final int WINDOW_VALUES = 1 << 20;

  private static final int LONG = 256;

  /** A patch so small is taken to lie beside the globe if all its nodes do. */
  private static final int SMALL = 16;

  /** A line's places advance in integers, with 32 bits after the point. */
  private static final double FIXED = 0x1p32;

  static Warp of(Observation result, MapGrid grid, Envelope box, List<String> materials) {
    return new Warp(
        result.maps(),
        grid,
        new Placement(grid, result.directory(), result.maps().info()),
        box,
        materials.stream().mapToInt(result.summary().materials()::indexOf).toArray(),
        result.overpass());
  }

  /** The part of a region that the result may reach. */
  Optional<Region> within(Region region) {
    return clipped(box, region);
  }

  private static Optional<Region> clipped(Envelope box, Region region) {
    int top = (int) Math.max(region.line(), box.getMinY());
    int left = (int) Math.max(region.sample(), box.getMinX());
    int bottom = (int) Math.min(region.line() + region.lines(), Math.floor(box.getMaxY()) + 1);
    int right = (int) Math.min(region.sample() + region.samples(), Math.floor(box.getMaxX()) + 1);
    return top < bottom && left < right
        ? Optional.of(new Region(top, bottom - top, left, right - left))
        : Optional.empty();
  }

  /**
   * Fills the pixels of a patch of a tile that are still empty. Places are converted on a lattice
   * of three by three nodes, and the patch is halved until its corners alone predict the others.
   *
   * @param layer the tile's values, pixel after pixel; an empty one starts with no-data
   * @param empty whether all are
   */
  void fill(Region patch, Region tile, float[] layer, boolean empty, Raster.Reader reader)
      throws IOException {
    double[][] nodes = new double[9][];
    Arrays.setAll(nodes, i -> node(patch, i / 3, i % 3));
    Envelope reach = new Envelope();
    double error = 0;
    for (int i = 0; i < nodes.length; i++) {
      double[] guess = between(along(nodes, 0, i / 3, 2), along(nodes, 2, i / 3, 2), i % 3 / 2.0);
      error = Math.max(error, Math.hypot(guess[0] - nodes[i][0], guess[1] - nodes[i][1]));
      if (Double.isFinite(nodes[i][0] + nodes[i][1])) {
        reach.expandToInclude(nodes[i][0], nodes[i][1]);
      }
    }
    if (reach.isNull() && Math.max(patch.lines(), patch.samples()) <= SMALL) {
      return;
    }

    reach.expandBy(2 * NUDGE);
    Region window =
        clipped(reach, new Region(0, maps.info().lines(), 0, maps.info().samples())).orElse(null);
    double values = window == null ? 0 : (double) window.lines() * window.samples() * bands.length;
    // The window of a long patch that is rotated would hold mostly pixels that it does not need.
    boolean slanted =
        patch.samples() > LONG && reach.getHeight() > 3 * (Math.abs(nodes[6][1] - nodes[0][1]) + 1);
    if (patch.pixels() > 1 && (slanted || !(error <= TOLERANCE && values <= WINDOW_VALUES))) {
      for (Region half : halves(patch, 1)) {
        fill(half, tile, layer, empty, reader);
      }
    } else if (window != null) {

      Cube cube = floats(reader.read(window), window);
      for (int line = 0; line < patch.lines(); line++) {
        double[] first = along(nodes, 0, line, patch.lines() - 1);
        double[] last = along(nodes, 2, line, patch.lines() - 1);
        int pixel =
            (patch.line() + line - tile.line()) * tile.samples() + patch.sample() - tile.sample();
        if (!(empty
            && copy(cube, window, first, last, layer, pixel * bands.length, patch.samples()))) {
          gather(cube, window, first, last, layer, pixel * bands.length, patch.samples());
        }
      }
    }
  }

  /**
   * The two halves of a region, which is cut across its lines if it is so many times as wide as
   * high.
   */
  static List<Region> halves(Region whole, int aspect) {
    boolean wide = whole.lines() == 1 || whole.samples() > aspect * whole.lines();
    int lines = wide ? 0 : whole.lines() / 2;
    int samples = wide ? whole.samples() / 2 : 0;
    return List.of(
        new Region(
            whole.line(),
            wide ? whole.lines() : lines,
            whole.sample(),
            wide ? samples : whole.samples()),
        new Region(
            whole.line() + lines,
            whole.lines() - lines,
            whole.sample() + samples,
            whole.samples() - samples));
  }

  private double[] node(Region patch, int row, int column) {
    double[] pixel =
        toMaps.pixel(
            grid.place(
                patch.line() + 0.5 + row * (patch.lines() - 1) / 2.0,
                patch.sample() + 0.5 + column * (patch.samples() - 1) / 2.0));
    return new double[] {pixel[0] + NUDGE, pixel[1] + NUDGE};
  }

  /** The place at one of so many steps down a column of the nodes. */
  private static double[] along(double[][] nodes, int column, int step, int steps) {
    return between(nodes[column], nodes[6 + column], (double) step / Math.max(1, steps));
  }

  private static double[] between(double[] from, double[] to, double share) {
    return new double[] {from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])};
  }

  private void gather(
      Cube cube, Region window, double[] first, double[] last, float[] layer, int to, int count) {
    long x = (long) ((first[0] - window.sample()) * FIXED);
    long y = (long) ((first[1] - window.line()) * FIXED);
    long right = Math.round((last[0] - first[0]) / Math.max(1, count - 1) * FIXED);
    long down = Math.round((last[1] - first[1]) / Math.max(1, count - 1) * FIXED);
    ByteBuffer bytes = cube.bytes();
    int start = bytes.position();
    int lineStep = cube.lineStep();
    int sampleStep = cube.sampleStep();
    int bandStep = cube.bandStep();
    int lines = window.lines();
    int samples = window.samples();
    for (int end = to + count * bands.length; to < end; to += bands.length, x += right, y += down) {
      int sample = (int) (x >> 32);
      int line = (int) (y >> 32);
      if ((sample | line) >= 0
          && sample < samples
          && line < lines
          && layer[to] == MapLayout.NO_DATA) {
        int at = start + line * lineStep + sample * sampleStep;
        for (int j = 0; j < bands.length; j++) {
          layer[to + j] = bytes.getFloat(at + bands[j] * bandStep);
        }
      }
    }
  }

  /** Takes a line at once if its pixels and bands follow each other as they are stored. */
  private boolean copy(
      Cube cube, Region window, double[] first, double[] last, float[] layer, int to, int count) {
    boolean stored =
        cube.bandStep() == Float.BYTES
            && cube.sampleStep() == bands.length * Float.BYTES
            && Math.abs(last[0] - first[0] - (count - 1)) < NUDGE
            && first[1] == last[1];
    for (int j = 0; j < bands.length; j++) {
      stored &= bands[j] == j;
    }
    int line = (int) Math.floor(first[1]) - window.line();
    int sample = (int) Math.floor(first[0]) - window.sample();
    int from = Math.max(0, sample);
    int values = (Math.min(window.samples(), sample + count) - from) * bands.length;
    if (stored && line >= 0 && line < window.lines() && values > 0) {
      ByteBuffer bytes = cube.bytes();
      bytes
          .slice(
              bytes.position() + line * cube.lineStep() + from * cube.sampleStep(),
              values * Float.BYTES)
          .order(bytes.order())
          .asFloatBuffer()
          .get(layer, to + (from - sample) * bands.length, values);
    }
    return stored;
  }

  /** As float32 with the no-data value, which is how all formats but Parquet hold a map. */
  private Cube floats(Window window, Region part) {
    if (window instanceof Cube cube
        && cube.type() == SampleType.FLOAT32
        && maps.info().calibration().noData() == MapLayout.NO_DATA) {
      return cube;
    }
    ByteBuffer bytes = ByteBuffer.allocate(part.pixels() * bands.length * Float.BYTES);
    double[] plane = new double[part.pixels()];
    for (int band = 0; band < bands.length; band++) {
      window.decode(part.samples(), band, 0, plane.length, plane, 0);
      for (double value : plane) {
        bytes.putFloat(Double.isNaN(value) ? MapLayout.NO_DATA : (float) value);
      }
    }
    return new Cube(
        bytes.rewind(),
        SampleType.FLOAT32,
        part.samples() * Float.BYTES,
        Float.BYTES,
        plane.length * Float.BYTES);
  }
}
