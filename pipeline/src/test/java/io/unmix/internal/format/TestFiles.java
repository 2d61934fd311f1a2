package io.unmix.internal.format;

import io.unmix.internal.scene.BlockReader;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** Opens files that a test has written. */
public final class TestFiles {
  private static final Storage STORAGE = new Storage(new Configuration(false));

  private TestFiles() {}

  public static Location at(Path file) {
    return STORAGE.resolve(file.toString());
  }

  static Scene scene(Path file) {
    return Scene.of(Formats.openImage(at(file), ReadOptions.automatic(notice -> {})));
  }

  /** One spectrum per pixel; an invalid pixel has none. */
  static double[][] pixels(Scene scene) throws IOException {
    List<double[]> pixels = new ArrayList<>();
    for (int partition = 0; partition < scene.partitions(); partition++) {
      try (BlockReader reader = scene.read(partition)) {
        reader.forEachRemaining(
            block ->
                IntStream.range(0, block.pixels())
                    .forEach(
                        p -> pixels.add(block.valid()[p] ? block.spectrum(p) : new double[0])));
      }
    }
    return pixels.toArray(double[][]::new);
  }
}
