package io.unmix.internal.report;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Which pixels a report shows. Their number is bounded at any size of image.
 *
 * @param step one line in this many, and one sample in this many
 * @param colourBands the used bands shown as red, green and blue
 */
public record PreviewPlan(int lines, int samples, int step, int[] colourBands)
    implements Serializable {
  private static final double MOST_CELLS = 130_000;
  private static final double LONGEST_SIDE = 1200;

  private static final double[] RED_GREEN_BLUE = {640, 550, 465};

  /** The plan for a scene. */
  public static PreviewPlan of(Scene scene) {
    ImageInfo info = scene.info();
    int step =
        (int)
            Math.ceil(
                Math.max(
                    Math.sqrt((double) info.pixels() / MOST_CELLS),
                    Math.max(info.lines(), info.samples()) / LONGEST_SIDE));

    return new PreviewPlan(info.lines(), info.samples(), step, colourBands(scene));
  }

  private static int[] colourBands(Scene scene) {
    Wavelengths wavelengths = scene.wavelengths().inNanometres();
    if (wavelengths.lengths()) {
      int[] nearest =
          Arrays.stream(RED_GREEN_BLUE)
              .mapToInt(
                  wanted ->
                      Spectra.argmax(
                          Arrays.stream(wavelengths.centres())
                              .map(centre -> -Math.abs(centre - wanted))
                              .toArray()))
              .toArray();
      if (Arrays.stream(nearest).distinct().count() == 3) {
        return nearest;
      }
    }
    int bands = scene.bands().length;
    return new int[] {bands * 6 / 10, bands * 3 / 10, bands / 10};
  }

  /** Whether the pixels are a list rather than a picture. */
  boolean isList() {
    return lines == 1 || samples == 1;
  }

  String caption() {
    return step > 1 ? "Maps show one line and sample in " + step + "." : "";
  }

  int height() {
    return (lines - 1) / step + 1;
  }

  int width() {
    return (samples - 1) / step + 1;
  }

  /** The places in a block of the valid pixels that are shown. */
  int[] shown(long firstPixel, boolean[] valid) {
    int[] places = new int[valid.length];
    int count = 0;
    long end = firstPixel + valid.length;
    for (long line = (firstPixel / samples + step - 1) / step * step;
        line * samples < end;
        line += step) {
      long start = line * samples;
      for (long pixel = start + (Math.max(0, firstPixel - start) + step - 1) / step * step;
          pixel < Math.min(end, start + samples);
          pixel += step) {
        if (valid[(int) (pixel - firstPixel)]) {
          places[count++] = (int) (pixel - firstPixel);
        }
      }
    }
    return Arrays.copyOf(places, count);
  }

  int cell(long pixel) {
    return (int) (pixel / samples / step * width() + pixel % samples / step);
  }

  /** The red, green and blue values of a block's shown pixels. */
  public double[] colours(PixelBlock block) {
    int[] shown = shown(block.firstPixel(), block.valid());
    double[] colours = new double[3 * shown.length];
    for (int i = 0; i < colours.length; i++) {
      colours[i] = block.values().at(colourBands[i % 3], shown[i / 3]);
    }
    return colours;
  }
}
