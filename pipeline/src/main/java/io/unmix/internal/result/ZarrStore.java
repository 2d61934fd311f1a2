package io.unmix.internal.result;

import io.unmix.internal.format.zarr.ZarrMap;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Region;
import io.unmix.internal.storage.Location;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.TaskContext;

/**
 * A map as a Zarr store, of which each task writes a row of chunks. They follow the final pass
 * since its partitions do not end where chunks do.
 */
record ZarrStore(ImageInfo image, MapLayout layout, Location store, Parts parts)
    implements Assembly {

  private ZarrMap map() {
    return new ZarrMap(
        layout.name(),
        layout.lines(),
        layout.samples(),
        layout.bands(),
        MapLayout.NO_DATA,
        MapGrid.of(layout.georeference()).orElse(null));
  }

  @Override
  public int tasks() {
    return map().pieces().size();
  }

  @Override
  public void begin() throws IOException {
    map().describe(store, layout.description());
  }

  @Override
  public List<String> run(int task) throws IOException {
    ZarrMap map = map();
    Region piece = map.pieces().get(task);
    long first = (long) piece.line() * layout.samples() + piece.sample();
    FloatBuffer values = parts.onMap(image, first, piece.pixels());
    Location draft =
        parts.writer().file("chunk-" + TaskContext.get().taskAttemptId(), layout.name());
    List<String> files = new ArrayList<>();
    for (Iterator<Map.Entry<String, byte[]>> chunks = map.chunks(piece, values).iterator();
        chunks.hasNext(); ) {
      Map.Entry<String, byte[]> chunk = chunks.next();
      publish(chunk.getValue(), draft, store.child(chunk.getKey()));
      files.add(chunk.getKey());
    }
    return files;
  }

  /** A chunk appears whole or not at all, and every attempt gives it the same values. */
  private static void publish(byte[] bytes, Location draft, Location chunk) throws IOException {
    try (OutputStream out = draft.create()) {
      out.write(bytes);
    }
    try {
      draft.moveTo(chunk);
    } catch (IOException e) {
      if (!chunk.isFile()) {
        throw e;
      }
    }
  }

  /** Readers take a missing chunk for no-data, and would not complain. */
  @Override
  public void end(List<String> files, ResultDirectory result) throws IOException {
    Set<String> present = Set.copyOf(store.child(layout.name()).list());
    for (String file : files) {
      if (!present.contains(store.child(file).name())) {
        throw new FileNotFoundException(
            store.child(file) + " is missing; all executors must see the output's file system");
      }
    }
  }
}
