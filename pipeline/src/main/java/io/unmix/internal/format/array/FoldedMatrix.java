package io.unmix.internal.format.array;

import io.unmix.internal.scene.Cube;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.RasterCursor;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Window;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A list of pixels, stored in chunks, folded into lines.
 *
 * @param byColumn whether the list runs column by column, so that a window gathers from all of it
 * @param list the pixels as an image that is one sample wide
 */
public record FoldedMatrix(ImageInfo info, boolean byColumn, ChunkedRaster list) implements View {
  /** How much of the list is held at once where its chunks are longer than a column. */
  private static final int LONGEST_RUN_BYTES = 32 << 20;

  /** The image of a small list in any format, which each JVM holds whole. */
  public static Raster of(ImageInfo info, boolean byColumn, Raster list) throws IOException {
    Limits.checkChunk(
        info.file(), 8.0 * (double) info.pixels() * info.bands(), "a matrix of pixels");
    int pixels = (int) info.pixels();
    return new ValueRaster(
        info,
        byColumn ? new Strides(1, info.lines(), pixels) : new Strides(info.samples(), 1, pixels),
        ValueRaster.versionOf(info.file(), info.format() + pixels),
        () -> {
          double[][] planes = RasterCursor.readAll(list);
          return index -> planes[index / pixels][index % pixels];
        });
  }

  @Override
  public Raster source() {
    return list;
  }

  @Override
  public int partitionLines() {
    return chunkLines();
  }

  @Override
  public int chunkLines() {
    int lines = byColumn ? list.chunkLines() : list.chunkLines() / info.samples();
    return Math.max(1, Math.min(info.lines(), lines));
  }

  @Override
  public Reader open() throws IOException {
    return byColumn ? new Gatherer(list.open()) : View.super.open();
  }

  @Override
  public Window window(List<Reader> readers, Region region) throws IOException {
    int start = region.line() * info.samples() + region.sample();
    Window run = readers.get(0).read(new Region(start, region.pixels(), 0, 1));
    return (samples, band, first, count, out, to) -> run.decode(1, band, first, count, out, to);
  }

  private final class Gatherer implements Reader {
    private final ChunkReader reader;
    private final int size = info.type().bytes();
    private final int pixelBytes = info.bands() * size;
    private byte[] window = new byte[0];
    private Region held = new Region(0, 0, 0, 1);
    private @Nullable Cube run;

    Gatherer(ChunkReader reader) {
      this.reader = reader;
    }

    @Override
    public Cube read(Region region) throws IOException {
      if (window.length < region.pixels() * pixelBytes) {
        window = new byte[region.pixels() * pixelBytes];
      }
      int lineBytes = region.samples() * pixelBytes;
      for (int sample = 0; sample < region.samples(); sample++) {
        int first = (region.sample() + sample) * info.lines() + region.line();
        for (int line = 0; line < region.lines(); line++) {
          copy(first + line, line * lineBytes + sample * pixelBytes);
        }
      }
      ByteOrder order = list.array().order();
      return new Cube(
          ByteBuffer.wrap(window).order(order), info.type(), lineBytes, pixelBytes, size);
    }

    private void copy(int pixel, int to) throws IOException {
      if (run == null || pixel < held.line() || pixel - held.line() >= held.lines()) {
        int inChunk = list.chunkLines() - pixel % list.chunkLines();
        int left = Math.min(inChunk, list.info().lines() - pixel);
        held = new Region(pixel, Math.min(left, LONGEST_RUN_BYTES / pixelBytes), 0, 1);
        run = reader.read(held);
      }
      int from = run.bytes().position() + (pixel - held.line()) * run.lineStep();
      if (run.bandStep() == size) {
        run.bytes().get(from, window, to, pixelBytes);
        return;
      }
      for (int band = 0; band < info.bands(); band++) {
        run.bytes().get(from + band * run.bandStep(), window, to + band * size, size);
      }
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
