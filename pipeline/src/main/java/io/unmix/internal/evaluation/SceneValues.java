package io.unmix.internal.evaluation;

import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.scene.BlockReader;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Scene;
import java.io.IOException;
import java.io.Reader;

/**
 * The valid pixels of a scene: each one's spectrum, and then its line and its sample. The mean of a
 * plot's pixels thus holds its centre.
 */
record SceneValues(Scene scene) implements ImageValues {
  @Override
  public Raster raster() {
    return scene.raster();
  }

  @Override
  public int size() {
    return scene.bands().length + 2;
  }

  @Override
  public Reader open(int endLine) throws IOException {
    int samples = info().samples();
    BlockReader blocks = scene.readAnywhere((long) endLine * samples);
    return new Reader() {
      @Override
      public void read(int line, int sample, int count, double[][] planes) {
        for (int done = 0; done < count; ) {
          PixelBlock block = blocks.at((long) line * samples + sample + done, count - done);
          for (int band = 0; band < size() - 2; band++) {
            System.arraycopy(block.planes()[band], 0, planes[band], done, block.pixels());
          }
          for (boolean valid : block.valid()) {
            planes[0][done] = valid ? planes[0][done] : Double.NaN;
            planes[size() - 2][done] = line;
            planes[size() - 1][done] = sample + done;
            done++;
          }
        }
      }

      @Override
      public void close() throws IOException {
        blocks.close();
      }
    };
  }
}
