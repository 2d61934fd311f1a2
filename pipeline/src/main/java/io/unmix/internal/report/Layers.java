package io.unmix.internal.report;

import io.unmix.internal.math.linalg.Ranks;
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
    int[] words = cells.words();
    for (int at = 0; at < words.length; ) {
      at = paint(words, at, places);
    }
  }

  /** Paints one pixel; returns where the next begins. */
  private int paint(int[] words, int first, int[] places) {
    int cell = words[first];
    for (int c = 0; c < 3; c++) {
      colours[c][cell] = Float.intBitsToFloat(words[first + 1 + c]);
    }
    residuals[cell] = Float.intBitsToFloat(words[first + 4]);
    counts[cell] = words[first + 5];
    dominant[cell] = -1;
    for (float[] layer : abundances) {
      layer[cell] = 0;
    }
    float most = 0;
    int end = first + Preview.Cells.HEAD + 2 * Preview.Cells.kept(words[first + 5]);
    for (int at = first + Preview.Cells.HEAD; at < end; at += 2) {
      int place = places[words[at]];
      float value = Float.intBitsToFloat(words[at + 1]);
      if (value > most) {
        most = value;
        dominant[cell] = place;
      }
      if (place < abundances.length) {
        abundances[place][cell] = value;
      }
    }
    return end;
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
