package io.unmix.internal.report;

import io.unmix.internal.linalg.Ranks;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A preview as pictures of numbers, line by line. NaN marks an invalid pixel. */
final class Layers {
  final float[][] colours;
  final float[] residuals;
  final float[] counts;

  /** The largest material's place among the shown ones; their number for another, -1 for none. */
  final float[] dominant;

  /** By shown material. */
  final float[][] abundances;

  Layers(Preview preview, int[] shown) {
    int size = preview.plan.height() * preview.plan.width();
    colours = blank(3, size);
    residuals = blank(1, size)[0];
    counts = blank(1, size)[0];
    dominant = blank(1, size)[0];
    abundances = blank(shown.length, size);
    int[] places = new int[preview.sums.length];
    Arrays.fill(places, shown.length);
    IntStream.range(0, shown.length).forEach(i -> places[shown[i]] = i);
    preview.cells.forEach(cells -> paint(cells, places));
  }

  private static float[][] blank(int count, int size) {
    float[][] layers = new float[count][size];
    Arrays.stream(layers).forEach(layer -> Arrays.fill(layer, Float.NaN));
    return layers;
  }

  private void paint(Preview.Cells cells, int[] places) {
    int next = 0;
    for (int i = 0; i < cells.places().length; i++) {
      int cell = cells.places()[i];
      for (int c = 0; c < 3; c++) {
        colours[c][cell] = cells.colours()[3 * i + c];
      }
      residuals[cell] = cells.residuals()[i];
      counts[cell] = cells.counts()[i];
      dominant[cell] = cells.kept(i) == 0 ? -1 : places[cells.materials()[next]];
      for (float[] layer : abundances) {
        layer[cell] = 0;
      }
      for (int end = next + cells.kept(i); next < end; next++) {
        if (places[cells.materials()[next]] < abundances.length) {
          abundances[places[cells.materials()[next]]][cell] = cells.values()[next];
        }
      }
    }
  }

  /** A quantile of the values above a floor, from a few thousand of them; else the floor. */
  static double quantile(float[] layer, double floor, double share) {
    int count = 0;
    for (float value : layer) {
      count += value > floor ? 1 : 0;
    }
    int step = count / 4000 | 1;
    double[] some = new double[count / step];
    for (int at = 0, taken = 0, skip = 0; taken < some.length; at++) {
      if (layer[at] > floor && skip-- == 0) {
        some[taken++] = layer[at];
        skip = step - 1;
      }
    }
    return count == 0 ? floor : Ranks.select(some, (int) Math.round(share * (some.length - 1)));
  }
}
