package io.unmix.internal.format.hdf;

import io.jhdf.HdfFile;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * The chunks of one HDF5 array, or of one array per band.
 *
 * @param box the size of a chunk along the array's own axes
 * @param axes the array's axes of the lines, the samples and the bands; -1 where it has none
 * @param first the place of the image's first chunk among the array's
 */
record HdfChunks(
    Location file, List<String> paths, int[] box, int[] axes, long[] first, boolean compressed)
    implements ChunkedRaster.Source {
  @Override
  public ChunkedRaster.Chunks open() throws IOException {
    HdfFile hdf = HdfContents.open(file);
    List<StoredArray> arrays =
        paths.stream().map(path -> new StoredArray(file, hdf.getDatasetByPath(path))).toList();
    return new ChunkedRaster.Chunks() {
      @Override
      public byte[] read(int row, int column, int layer) {
        int[] place = {row, column, layer};
        long[] origin = new long[box.length];
        Arrays.setAll(origin, axis -> first[axis] * box[axis]);
        for (int a = 0; a < 3; a++) {
          if (axes[a] >= 0) {
            origin[axes[a]] = (long) place[a] * box[axes[a]];
          }
        }
        return arrays.get(arrays.size() > 1 ? layer : 0).read(origin);
      }

      @Override
      public void close() {
        hdf.close();
      }
    };
  }
}
