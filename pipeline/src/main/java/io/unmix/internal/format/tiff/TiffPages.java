package io.unmix.internal.format.tiff;

import io.unmix.internal.bands.Wavelengths;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.AxisHints;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.format.array.NamedArray;
import io.unmix.internal.format.array.Strides;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.Georeference;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.ReadOptions;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Gives the pages of a TIFF file another meaning than bands, as a saved array's first axis has. */
final class TiffPages {
  private static final List<String> AXES = List.of("lines", "samples", "bands");

  private TiffPages() {}

  /** The image if its pages, rows and columns are the given axes. */
  static ChunkedRaster as(ChunkedRaster stored, ReadOptions options) {
    ImageInfo old = stored.info();
    long[] shape = {old.bands(), old.lines(), old.samples()};
    ArrayLayout layout =
        ArrayLayout.of(old.file(), new NamedArray("", shape), AxisHints.NONE, options);
    // By axis of the image, that of the stored raster, whose bands come last.
    int[] from =
        IntStream.of(layout.lineAxis(), layout.sampleAxis(), layout.bandAxis())
            .map(axis -> (axis + 2) % AXES.size())
            .toArray();
    long[] strides = {stored.strides().line(), stored.strides().sample(), stored.strides().band()};
    return new ChunkedRaster(
        layout.info(
            old.format(),
            old.file(),
            old.type(),
            Wavelengths.NONE,
            Calibration.uniform(layout.bands(), 1, 0, old.calibration().noData()),
            Georeference.NONE),
        Arrays.stream(from).map(axis -> stored.chunk()[axis]).toArray(),
        new Strides(strides[from[0]], strides[from[1]], strides[from[2]]),
        stored.bigEndian(),
        new Permuted(stored.source(), from));
  }

  private record Permuted(ChunkedRaster.Source source, int[] from) implements ChunkedRaster.Source {
    @Override
    public ChunkedRaster.Chunks open() throws IOException {
      ChunkedRaster.Chunks chunks = source.open();
      return new ChunkedRaster.Chunks() {
        @Override
        public byte[] read(int row, int column, int layer) throws IOException {
          int[] place = new int[AXES.size()];
          place[from[0]] = row;
          place[from[1]] = column;
          place[from[2]] = layer;
          return chunks.read(place[0], place[1], place[2]);
        }

        @Override
        public void close() throws IOException {
          chunks.close();
        }
      };
    }
  }
}
