package io.unmix.internal.format.array;

import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import java.io.IOException;
import java.nio.ByteBuffer;

/** An image that is stored from its last line to its first. */
public record FlippedRaster(Raster stored) implements Raster {
  @Override
  public ImageInfo info() {
    return stored.info();
  }

  @Override
  public int chunkLines() {
    return stored.chunkLines();
  }

  @Override
  public Reader open() throws IOException {
    Reader reader = stored.open();
    return new Reader() {
      @Override
      public Cube read(Region region) throws IOException {
        int line = info().lines() - region.line() - region.lines();
        Cube cube =
            reader.read(new Region(line, region.lines(), region.sample(), region.samples()));
        ByteBuffer bytes = cube.bytes().position((region.lines() - 1) * cube.lineStep());
        return new Cube(bytes, cube.type(), -cube.lineStep(), cube.sampleStep(), cube.bandStep());
      }

      @Override
      public void close() throws IOException {
        reader.close();
      }
    };
  }
}
