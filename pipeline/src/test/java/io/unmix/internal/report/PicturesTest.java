package io.unmix.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.Random;
import javax.imageio.ImageIO;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PicturesTest {
  private static int[] decoded(String element, int width, int height) throws IOException {
    byte[] png = Base64.getDecoder().decode(element.replaceAll("^.*base64,|\">", ""));
    return ImageIO.read(new ByteArrayInputStream(png)).getRGB(0, 0, width, height, null, 0, width);
  }

  @Property(tries = 20, seed = "1")
  void imageIoReadsEveryClassBack(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    int width = 1 + random.nextInt(300);
    int height = 1 + random.nextInt(200);
    int[] palette = random.ints(1 + random.nextInt(255), 0, 1 << 24).toArray();
    float[] classes = new float[width * height];
    int[] expected = new int[classes.length];
    for (int i = 0; i < classes.length; i++) {
      int place = random.nextInt(palette.length + 1);
      classes[i] = place == palette.length ? Float.NaN : place;
      expected[i] = place == palette.length ? 0 : 255 << 24 | palette[place];
    }
    assertThat(decoded(new Pictures(width, height).classes(classes, 0, palette, ""), width, height))
        .isEqualTo(expected);
  }

  @Test
  void eachChannelIsStretchedAndInvalidPixelsAreTransparent() throws IOException {
    float[][] channels = {{1, 0, 0, Float.NaN}, {0, 2, 0, Float.NaN}, {5, 5, 9, Float.NaN}};
    assertThat(decoded(new Pictures(2, 2).colour(channels, ""), 2, 2))
        .containsExactly(0xffff0000, 0xff00ff00, 0xff0000ff, 0);
  }
}
