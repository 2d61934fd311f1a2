package io.unmix.internal.scene;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.io.Reader;
import java.util.BitSet;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SceneTest {
  private static final int LINES = 700;
  private static final int SAMPLES = 333;

  /** Each value is its pixel's index. */
  private record Counting(ImageInfo info, int chunkLines) implements Raster {
    @Override
    public Reader open() {
      return new Reader() {
        @Override
        public Window read(Region region) {
          return (samples, band, first, count, out, to) -> {
            for (int i = 0; i < count; i++) {
              out[to + i] = region.line() * SAMPLES + first + i;
            }
          };
        }

        @Override
        public void close() {}
      };
    }
  }

  private static BitSet pixelsRead(int chunkLines, int stride) throws IOException {
    ImageInfo info =
        new ImageInfo(
            "test",
            List.of(new Storage(new Configuration(false)).resolve("none")),
            LINES,
            SAMPLES,
            40,
            SampleType.INT32,
            Wavelengths.NONE,
            Calibration.none(40),
            Georeference.NONE);
    Scene scene = Scene.of(new Counting(info, chunkLines)).withBands(new int[] {0});
    BitSet read = new BitSet();
    for (int partition = 0; partition < scene.partitions(); partition++) {
      try (BlockReader reader = scene.read(partition, stride)) {
        while (reader.hasNext()) {
          PixelBlock block = reader.next();
          for (int p = 0; p < block.pixels(); p++) {
            read.flip((int) block.planes()[0][p]);
          }
        }
      }
    }
    return read;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 50, 256})
  void theSamePixelsAreReadOnceWhateverTheChunks(int chunkLines) throws IOException {
    for (int stride : new int[] {1, 3, 7}) {
      BitSet wanted = new BitSet();
      for (int pixel = 0; pixel < LINES * SAMPLES; pixel++) {
        wanted.set(pixel, pixel / 2048 % stride == stride / 2);
      }
      wanted.xor(pixelsRead(chunkLines, stride));
      assertThat(wanted.cardinality()).isZero();
    }
  }
}
