package io.unmix.internal.format.array;

import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Window;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** An image that shows another in a different way, and is otherwise like it. */
public interface View extends Raster {
  /** The image behind it. */
  Raster source();

  @Override
  default ImageInfo info() {
    return source().info();
  }

  /** The images that it reads, the source first. */
  default List<Raster> sources() {
    return List.of(source());
  }

  /** Makes the window of a region, from the readers of its sources. */
  default Window window(List<Reader> readers, Region region) throws IOException {
    return readers.get(0).read(region);
  }

  @Override
  default Reader open() throws IOException {
    List<Reader> readers = new ArrayList<>();
    Reader view =
        new Reader() {
          @Override
          public Window read(Region region) throws IOException {
            return window(readers, region);
          }

          @Override
          public void close() throws IOException {
            for (Reader reader : readers) {
              reader.close();
            }
          }
        };
    try {
      for (Raster image : sources()) {
        readers.add(image.open());
      }
    } catch (IOException | RuntimeException e) {
      view.close();
      throw e;
    }
    return view;
  }

  @Override
  default int chunkLines() {
    return source().chunkLines();
  }

  @Override
  default int partitionLines() {
    return source().partitionLines();
  }

  @Override
  default boolean hasGaps() {
    return source().hasGaps();
  }
}
