package io.unmix.internal.report;

import io.unmix.internal.format.text.Text;
import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Turns layers into PNG images inside the page. Invalid pixels are transparent. */
record Pictures(int width, int height) {
  private static final int LEVELS = 128;
  private static final int TRANSPARENT = 255;

  /** The quality that selects Deflate's first level. No level loses anything. */
  private static final float QUICKEST = 0.88f;

  /** Each channel stretched between its 2nd and 98th percentile. */
  String colour(float[][] channels, String label) {
    int[] pixels = new int[width * height];
    for (int c = 0; c < 3; c++) {
      double low = Layers.quantile(channels[c], -Double.MAX_VALUE, 0.02);
      double range = Layers.quantile(channels[c], -Double.MAX_VALUE, 0.98) - low;
      for (int i = 0; i < pixels.length; i++) {
        int level =
            range > 0
                ? (int) Math.max(0, Math.min(255, 255 * (channels[c][i] - low) / range))
                : 128;
        pixels[i] |= Float.isNaN(channels[c][i]) ? 0 : 255 << 24 | level << (16 - 8 * c);
      }
    }
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    image.getRaster().setDataElements(0, 0, width, height, pixels);
    return element(image, label);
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
                  ? TRANSPARENT
                  : Math.min(colours.length - 1, (int) (gain * layer[i] + offset)));
    }
    IndexColorModel model =
        new IndexColorModel(
            8, 256, Arrays.copyOf(colours, 256), 0, false, TRANSPARENT, DataBuffer.TYPE_BYTE);
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_INDEXED, model);
    image.getRaster().setDataElements(0, 0, width, height, levels);
    return element(image, label);
  }

  private static String element(BufferedImage image, String label) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    // In memory: by default ImageIO would go through a file on the driver's disk.
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageWriter writer = ImageIO.getImageWritersByFormatName("png").next();
      ImageWriteParam quickly = writer.getDefaultWriteParam();
      quickly.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      quickly.setCompressionQuality(QUICKEST);
      writer.setOutput(out);
      writer.write(null, new IIOImage(image, null, null), quickly);
      writer.dispose();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return "<img alt=\""
        + Text.markup(label)
        + "\" src=\"data:image/png;base64,"
        + Base64.getEncoder().encodeToString(bytes.toByteArray())
        + "\">";
  }
}
