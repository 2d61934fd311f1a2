package io.unmix.internal.composite;

import io.unmix.internal.result.CountedMaps;
import io.unmix.internal.result.MapLayout;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.scene.Window;
import java.io.Closeable;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * One task's work: a row of tiles of a composite, each made from the windows that it needs. The
 * division depends on the grid and the results alone, so any number of cores gives the same bytes.
 *
 * @param warps those that may reach it
 * @param mask 0 outside any area of interest
 */
public record Strip(Region region, int bands, List<Warp> warps, @Nullable Raster mask)
    implements CountedMaps.Lines {
  /** What a strip holds of the composite, and a tile of all observations, in values. */
  private static final long STRIP_VALUES = 1 << 23;

  private static final long TILE_VALUES = 1 << 23;

  /** A wide tile reads a file in its order, and a high one wastes little of a rotated window. */
  private static final int WIDE = 256;

  private static final int HIGH = 8;

  /** Further files are opened for each tile, since a store limits its connections. */
  private static final int MOST_OPEN = 32;

  /** A thread's next task fills the same layers, which would cost more to collect than to fill. */
  private static final ThreadLocal<SoftReference<List<float[]>>> LAYERS =
      ThreadLocal.withInitial(() -> new SoftReference<>(new ArrayList<>()));

  private static final int MOST_LINES = 256;

  /** Divides a grid among tasks, of which each gets only the results that it needs. */
  public static List<Strip> of(Scene grid, List<Warp> warps) {
    ImageInfo info = grid.info();
    long fitting = STRIP_VALUES / ((long) info.samples() * (info.bands() + 1));
    int height = (int) Math.max(1, Math.min(fitting, Math.min(MOST_LINES, 32 + info.lines() / 8)));
    return IntStream.iterate(0, line -> line < info.lines(), line -> line + height)
        .mapToObj(
            line -> new Region(line, Math.min(height, info.lines() - line), 0, info.samples()))
        .map(region -> new Strip(region, info.bands(), reaching(warps, region), grid.mask()))
        .toList();
  }

  private static List<Warp> reaching(List<Warp> warps, Region region) {
    return warps.stream().filter(warp -> warp.within(region).isPresent()).toList();
  }

  @Override
  public void fill(float[] values, float[] counts) throws IOException {
    try (Tiles tiles = new Tiles(values, counts)) {
      tiles.make(region, warps);
    }
    if (mask != null) {
      double[] inside = new double[region.samples()];
      try (Raster.Reader reader = mask.open()) {
        Window window = reader.read(region);
        for (int first = 0; first < counts.length; first += inside.length) {
          window.decode(inside.length, 0, first, inside.length, inside, 0);
          for (int p = first; p < first + inside.length; p++) {
            if (inside[p - first] == 0) {
              counts[p] = 0;
              Arrays.fill(values, p * bands, (p + 1) * bands, MapLayout.NO_DATA);
            }
          }
        }
      }
    }
  }

  private final class Tiles implements Closeable {
    private final float[] values;
    private final float[] counts;
    private final Medoid medoid = new Medoid(bands);

    private final List<float[]> layers =
        Objects.requireNonNullElseGet(LAYERS.get().get(), ArrayList::new);

    /** Each keeps its file's cache of decoded tiles, even if it does not read. */
    private final Map<Warp, Raster.Reader> open = new IdentityHashMap<>();

    private final Set<Raster.Reader> reading = new HashSet<>();

    Tiles(float[] values, float[] counts) throws IOException {
      for (Warp warp : warps) {
        open.put(warp, warp.maps().open());
      }
      LAYERS.set(new SoftReference<>(layers));
      this.values = values;
      this.counts = counts;
    }

    void make(Region tile, List<Warp> near) throws IOException {
      Collection<List<Warp>> overpasses =
          near.stream()
              .collect(
                  Collectors.groupingBy(Warp::overpass, LinkedHashMap::new, Collectors.toList()))
              .values();
      if (tile.pixels() > 1 && (long) overpasses.size() * bands * tile.pixels() > TILE_VALUES) {
        boolean converted =
            2 * near.stream().filter(warp -> warp.toMaps().converts()).count() > near.size();
        for (Region half : Warp.halves(tile, converted ? HIGH : WIDE)) {
          make(half, reaching(near, half));
        }
        return;
      }

      int count = 0;
      for (List<Warp> overpass : overpasses) {
        float[] layer = emptyLayer(count++, tile.pixels() * bands);
        for (Warp warp : overpass) {
          fill(warp, tile, layer, warp.equals(overpass.get(0)));
        }
      }
      for (int line = 0; line < tile.lines(); line++) {
        int to = (tile.line() + line - region.line()) * region.samples() + tile.sample();
        for (int done = 0; done < tile.samples(); done += Medoid.RUN) {
          int pixels = Math.min(Medoid.RUN, tile.samples() - done);
          medoid.choose(
              layers.subList(0, count),
              line * tile.samples() + done,
              pixels,
              values,
              counts,
              to + done);
        }
      }
    }

    /** Only a file whose lines are stored together gains from a reader that stays. */
    private void fill(Warp warp, Region tile, float[] layer, boolean empty) throws IOException {
      Raster.Reader kept = Objects.requireNonNull(open.get(warp));
      if (warp.maps().partitionLines() > 1 && reading.size() < MOST_OPEN) {
        reading.add(kept);
      }
      try (Raster.Reader passing = warp.maps().open()) {
        warp.fill(
            warp.within(tile).orElseThrow(),
            tile,
            layer,
            empty,
            reading.contains(kept) ? kept : passing);
      }
    }

    private float[] emptyLayer(int number, int length) {
      if (number == layers.size()) {
        layers.add(new float[length]);
      } else if (layers.get(number).length < length) {
        layers.set(number, new float[length]);
      }
      Arrays.fill(layers.get(number), 0, length, MapLayout.NO_DATA);
      return layers.get(number);
    }

    @Override
    public void close() {
      open.values().forEach(IOUtils::closeStream);
    }
  }
}
