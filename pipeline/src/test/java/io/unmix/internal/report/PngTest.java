package io.unmix.internal.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Random;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PngTest {
  private static int[] decoded(byte[] png, int width, int height) throws IOException {
    return ImageIO.read(new ByteArrayInputStream(png)).getRGB(0, 0, width, height, null, 0, width);
  }

  @Property(tries = 20, seed = "1")
  void imageIoReadsEveryPixelBack(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    int width = 1 + random.nextInt(300);
    int height = 1 + random.nextInt(200);
    byte[] bytes = new byte[4 * width * height];
    random.nextBytes(bytes);
    assertThat(decoded(Png.colour(width, height, bytes), width, height))
        .isEqualTo(
            IntStream.range(0, width * height)
                .map(
                    i ->
                        bytes[4 * i + 3] << 24
                            | (bytes[4 * i] & 255) << 16
                            | (bytes[4 * i + 1] & 255) << 8
                            | bytes[4 * i + 2] & 255)
                .toArray());
    int[] palette = random.ints(1 + random.nextInt(255), 0, 1 << 24).toArray();
    byte[] places = new byte[width * height];
    IntStream.range(0, places.length)
        .forEach(i -> places[i] = (byte) random.nextInt(palette.length + 1));
    assertThat(decoded(Png.indexed(width, height, places, palette), width, height))
        .isEqualTo(
            IntStream.range(0, places.length)
                .map(i -> places[i] & 255)
                .map(place -> place == palette.length ? 0 : 255 << 24 | palette[place])
                .toArray());
  }
}
