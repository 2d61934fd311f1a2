package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import java.util.Base64;
import java.util.stream.IntStream;

/** Turns layers into PNG images inside the page. Invalid pixels are transparent. */
record Pictures(int width, int height) {
  private static final int LEVELS = 128;

  /** Each channel stretched between its 2nd and 98th percentile. */
  String colour(float[][] channels, String label) {
    byte[] pixels = new byte[4 * width * height];
    for (int c = 0; c < 3; c++) {
      stretch(channels[c], c, pixels);
    }
    return element(Png.colour(width, height, pixels), label);
  }

  private static void stretch(float[] values, int channel, byte[] pixels) {
    double low = Layers.quantile(values, -Double.MAX_VALUE, 0.02);
    double range = Layers.quantile(values, -Double.MAX_VALUE, 0.98) - low;
    for (int i = 0; i < values.length; i++) {
      if (!Float.isNaN(values[i])) {
        int level = range > 0 ? (int) (255 * (values[i] - low) / range) : 128;
        pixels[4 * i + channel] = (byte) Math.max(0, Math.min(255, level));
        pixels[4 * i + 3] = (byte) 255;
      }
    }
  }

  /** Values from zero to {@code top} along a ramp. */
  String scaled(float[] layer, int[] ramp, double top, String label) {
    return indexed(
        layer,
        (LEVELS - 1) / top,
        0.5,
        IntStream.range(0, LEVELS).map(i -> Palette.along(ramp, i / (LEVELS - 1.0))).toArray(),
        label);
  }

  /** Whole numbers from {@code first} on, each with its colour. */
  String classes(float[] layer, int first, int[] colours, String label) {
    return indexed(layer, 1, -first, colours, label);
  }

  private String indexed(float[] layer, double gain, double offset, int[] colours, String label) {
    byte[] levels = new byte[layer.length];
    for (int i = 0; i < levels.length; i++) {
      levels[i] =
          (byte)
              (Float.isNaN(layer[i])
                  ? colours.length
                  : Math.min(colours.length - 1, (int) (gain * layer[i] + offset)));
    }
    return element(Png.indexed(width, height, levels, colours), label);
  }

  private static String element(byte[] png, String label) {
    return "<img alt=\""
        + Text.markup(label)
        + "\" src=\"data:image/png;base64,"
        + Base64.getEncoder().encodeToString(png)
        + "\">";
  }
}
