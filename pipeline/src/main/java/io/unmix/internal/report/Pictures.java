package io.unmix.internal.report;

import ar.com.hjg.pngj.FilterType;
import ar.com.hjg.pngj.ImageInfo;
import ar.com.hjg.pngj.ImageLineByte;
import ar.com.hjg.pngj.PngWriter;
import ar.com.hjg.pngj.chunks.PngChunkPLTE;
import io.unmix.internal.format.text.Text;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.IntStream;
import java.util.zip.Deflater;

/** Turns layers into PNG images inside the page. Invalid pixels are transparent. */
record Pictures(int width, int height) {
  private static final int LEVELS = 128;

  /** Each channel stretched between its 2nd and 98th percentile. */
  String colour(float[][] channels, String label) {
    byte[] pixels = new byte[4 * width * height];
    for (int c = 0; c < 3; c++) {
      stretch(channels[c], c, pixels);
    }
    return element(pixels, new int[0], label);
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
    return element(levels, colours, label);
  }

  /**
   * Takes each pixel's place in a palette, where the place after the last is transparent; or
   * without a palette, its red, green, blue and opacity.
   */
  private String element(byte[] pixels, int[] palette, String label) {
    boolean indexed = palette.length > 0;
    ImageInfo shape = new ImageInfo(width, height, 8, !indexed, false, indexed);
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    PngWriter writer = new PngWriter(png, shape);
    // Maps are noisy, so filters and a search for repeats gain little. ImageIO cannot leave them
    // out.
    writer.setFilterType(FilterType.FILTER_NONE);
    writer.getPixelsWriter().setDeflaterStrategy(Deflater.HUFFMAN_ONLY);
    if (indexed) {
      PngChunkPLTE colours = writer.getMetadata().createPLTEChunk();
      colours.setNentries(palette.length + 1);
      int[] opacities = new int[palette.length + 1];
      for (int i = 0; i < palette.length; i++) {
        colours.setEntry(i, palette[i] >> 16, palette[i] >> 8 & 255, palette[i] & 255);
        opacities[i] = 255;
      }
      writer.getMetadata().createTRNSChunk().setPalletteAlpha(opacities);
    }
    for (int at = 0; at < pixels.length; at += shape.bytesPerRow) {
      writer.writeRow(
          new ImageLineByte(shape, Arrays.copyOfRange(pixels, at, at + shape.bytesPerRow)));
    }
    writer.end();
    return "<img alt=\""
        + Text.markup(label)
        + "\" src=\"data:image/png;base64,"
        + Base64.getEncoder().encodeToString(png.toByteArray())
        + "\">";
  }
}
