package io.unmix.internal.scene;

import io.unmix.internal.passes.PixelBlock;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Reads a range of a scene block by block, calibrates it and decides which pixels are valid. */
public final class BlockReader implements Iterator<PixelBlock>, Closeable {

  private final Scene scene;
  private final long end;
  private final RasterCursor image;
  private final @Nullable RasterCursor mask;
  private final double[][] planes;
  private final Validity validity;
  private final int stride;
  private long position;
  private long ownFirst;
  private long ownEnd = Long.MAX_VALUE;

  BlockReader(Scene scene, long first, long end, int stride) throws IOException {
    this.stride = stride;
    this.scene = scene;
    this.end = end;
    position = scene.chosenFrom(first, stride);
    planes = new double[scene.bands().length][(int) Math.min(scene.blockPixels(), end - first)];
    validity = new Validity(scene);
    image = new RasterCursor(scene.raster(), end, stride == 1);
    Raster maskRaster = scene.mask();
    mask = maskRaster == null ? null : new RasterCursor(maskRaster, end);
  }

  /** Reads a range whose blocks start and end at its own pixels, which alone count in the gaps. */
  BlockReader(Scene scene, long first, long end, long ownFirst, long ownEnd) throws IOException {
    this(scene, first, end, 1);
    this.ownFirst = ownFirst;
    this.ownEnd = ownEnd;
  }

  /** Why pixels were invalid. It grows as the reading goes on. */
  public Gaps gaps() {
    return validity.gaps();
  }

  @Override
  public boolean hasNext() {
    return position < end;
  }

  @Override
  public PixelBlock next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    long stop = position < ownFirst ? ownFirst : position < ownEnd ? Math.min(end, ownEnd) : end;
    long inBlock = stride == 1 ? 0 : position % scene.blockPixels();
    int count = (int) Math.min(scene.blockPixels() - inBlock, stop - position);
    Validity.Check check =
        (position >= ownFirst && position < ownEnd ? validity : new Validity(scene))
            .check(planes, count);
    boolean[] valid;
    try {
      valid = readMask(count);
      image.read(
          position,
          count,
          scene.bands(),
          planes,
          band -> {
            if (check.isComplete(band)) {
              calibrate(band, count);
            }
          });
    } catch (EOFException e) {
      throw scene.info().file().refuse("the file is truncated. Copy or download it again", e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    for (int band : check.finish(valid)) {
      calibrate(band, count);
    }
    zeroInvalid(valid);
    PixelBlock block = new PixelBlock(position, planes, valid);
    position = scene.chosenFrom(position + count, stride);
    return block;
  }

  private boolean[] readMask(int count) throws IOException {
    boolean[] unmasked = new boolean[count];
    Arrays.fill(unmasked, true);
    Raster maskRaster = scene.mask();
    if (mask != null && maskRaster != null) {
      double[][] flags = new double[1][count];
      mask.read(position, count, new int[1], flags);
      double noData = maskRaster.info().type().asStored(maskRaster.info().calibration().noData());
      for (int p = 0; p < count; p++) {
        unmasked[p] = Math.abs(flags[0][p]) > 0 && flags[0][p] != noData;
      }
    }
    return unmasked;
  }

  private void calibrate(int index, int count) {
    Calibration calibration = scene.info().calibration();
    double gain = calibration.gains()[scene.bands()[index]];
    double offset = calibration.offsets()[scene.bands()[index]];
    double[] plane = planes[index];
    if (gain != 1 || offset != 0) {
      for (int p = 0; p < count; p++) {
        plane[p] = plane[p] * gain + offset;
      }
    }
  }

  private void zeroInvalid(boolean[] valid) {
    int from = 0;
    for (int p = 0; p <= valid.length; p++) {
      if (p == valid.length || valid[p]) {
        for (int band = 0; from < p && band < planes.length; band++) {
          Arrays.fill(planes[band], from, p, 0);
        }
        from = p + 1;
      }
    }
  }

  @Override
  public void close() throws IOException {
    try (image) {
      if (mask != null) {
        mask.close();
      }
    }
  }
}
