package io.unmix.internal.scene;

import io.unmix.internal.math.linalg.Extremes;
import io.unmix.internal.math.linalg.NarrowPlanes;
import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.pixels.StoredValues;
import io.unmix.internal.stage.screening.Gaps;
import io.unmix.internal.stage.screening.Validity;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a range of a scene block by block, calibrates it and decides which pixels are valid. */
public final class BlockReader implements Iterator<PixelBlock>, Closeable {

  private final Scene scene;
  private final long end;
  private final RasterCursor image;
  private final @Nullable RasterCursor mask;
  private final double[] gains;
  private final double[] offsets;
  private final int capacity;

  /** Null if the numbers must be decoded to doubles. */
  private final @Nullable NarrowPlanes narrow;

  private double @Nullable [][] wide;
  private final Validity.Declared declared;
  private final boolean mayLack;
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
    capacity = (int) Math.min(scene.blockPixels(), end - first);
    Calibration calibration = scene.info().calibration();
    gains = Arrays.stream(scene.bands()).mapToDouble(b -> calibration.gains()[b]).toArray();
    offsets = Arrays.stream(scene.bands()).mapToDouble(b -> calibration.offsets()[b]).toArray();
    SampleType type = scene.info().type();
    Optional<Missing> shared = Missing.sharedRange(calibration.missing(), scene.bands());
    narrow =
        scene.raster().keepsType() && shared.isPresent()
            ? type.narrow(gains.length, capacity)
            : null;
    Missing range = shared.orElse(Missing.NONE);
    declared =
        new Validity.Declared(
            type.asStored(scene.noData()), range.least(), range.most(), white(type));
    mayLack =
        !type.integral()
            || !Double.isNaN(scene.noData())
            || scene.choices().fill().guessed()
            || scene.raster().hasGaps()
            || !calibration.missing().isEmpty();
    validity = newValidity();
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

  private static double white(SampleType type) {
    return switch (type) {
      case UINT8 -> 255;
      case INT16 -> Short.MAX_VALUE;
      case UINT16 -> 65535;
      default -> Double.NaN;
    };
  }

  private Validity newValidity() {
    return new Validity(scene.choices().fill(), declared, gains.length);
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
    return at(position, (int) Math.min(scene.blockPixels() - inBlock, stop - position));
  }

  /** Reads from any pixel on: at most so many, and at most a block. */
  public PixelBlock at(long first, int most) {
    position = first;
    int count = Math.min(most, capacity);
    Validity check = position >= ownFirst && position < ownEnd ? validity : newValidity();
    try {
      boolean[] valid = readMask(count, check.gaps());
      PixelBlock block = narrow == null ? readWide(check, valid) : readNarrow(narrow, check, valid);
      position = scene.chosenFrom(position + count, stride);
      return block;
    } catch (EOFException e) {
      throw scene.info().file().refuse("the file is truncated. Copy or download it again", e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private PixelBlock readNarrow(NarrowPlanes numbers, Validity check, boolean[] valid)
      throws IOException {
    image.read(position, valid.length, scene.bands(), numbers);
    Extremes extremes = mayLack ? numbers.extremes(valid.length) : null;
    check.check(extremes, numbers::column, valid);
    return new PixelBlock(
        position, new StoredValues(numbers, gains, offsets, extremes, this::room), valid);
  }

  private PixelBlock readWide(Validity check, boolean[] valid) throws IOException {
    double[][] planes = room();
    image.read(position, valid.length, scene.bands(), planes);
    check.check(
        mayLack ? Extremes.of(planes, valid.length) : null, p -> Spectra.column(planes, p), valid);
    for (int band = 0; band < planes.length; band++) {
      Planes.calibrate(planes[band], valid.length, gains[band], offsets[band]);
    }
    Planes.zero(planes, valid);
    return new PixelBlock(position, planes, valid);
  }

  private double[][] room() {
    if (wide == null) {
      wide = new double[gains.length][capacity];
    }
    return wide;
  }

  private boolean[] readMask(int count, Gaps gaps) throws IOException {
    boolean[] unmasked = new boolean[count];
    Arrays.fill(unmasked, true);
    Raster maskRaster = scene.mask();
    if (mask != null && maskRaster != null) {
      double[][] flags = new double[1][count];
      mask.read(position, count, new int[1], flags);
      double noData = maskRaster.info().type().asStored(maskRaster.info().calibration().noData());
      for (int p = 0; p < count; p++) {
        double flag = flags[0][p];
        unmasked[p] = Math.abs(flag) > 0 && flag != noData;
        if (!unmasked[p]) {
          gaps.addMasked();
        }
      }
    }
    return unmasked;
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
