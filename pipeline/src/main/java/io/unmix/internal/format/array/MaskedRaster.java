package io.unmix.internal.format.array;

import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.Window;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An image that has no values where each of some bands holds its mark.
 *
 * @param mask the image that has those bands, or null if the source has
 * @param bands none if each band of the source has its own in the mask, whose mark is zero
 * @param marks one for each of those bands, as it is stored
 */
public record MaskedRaster(Raster source, @Nullable Raster mask, int[] bands, double[] marks)
    implements View {
  /** Without values where a mask is zero, which has one band for all or one for each. */
  public MaskedRaster(Raster source, Raster mask) {
    this(source, mask, new int[mask.info().bands() == 1 ? 1 : 0], new double[1]);
  }

  /** Without the pixels where one of its own bands is zero. */
  public static Raster underAlpha(Raster source, int band) {
    return new MaskedRaster(source, null, new int[] {band}, new double[1]);
  }

  /** Without the pixels that hold the fill in all bands, since any one number may be a value. */
  public static Raster withoutFill(Raster source, double[] fill) {
    return new MaskedRaster(
        source, null, IntStream.range(0, source.info().bands()).toArray(), fill);
  }

  @Override
  public boolean hasGaps() {
    return true;
  }

  @Override
  public List<Raster> sources() {
    return mask == null ? List.of(source) : List.of(source, mask);
  }

  @Override
  public Window window(List<Reader> readers, Region region) throws IOException {
    Window values = readers.get(0).read(region);
    Window masks = mask == null ? values : readers.get(1).read(region);
    BitSet[] hiddenByBand = new BitSet[bands.length == 0 ? info().bands() : 1];
    return (samples, band, first, count, out, to) -> {
      values.decode(samples, band, first, count, out, to);
      int own = bands.length == 0 ? band : 0;
      if (hiddenByBand[own] == null) {
        hiddenByBand[own] = marked(masks, region, bands.length == 0 ? new int[] {band} : bands);
      }
      BitSet hidden = hiddenByBand[own].get(first, first + count);
      for (int p = hidden.nextSetBit(0); p >= 0; p = hidden.nextSetBit(p)) {
        int end = hidden.nextClearBit(p);
        Arrays.fill(out, to + p, to + end, Double.NaN);
        p = end;
      }
    };
  }

  private BitSet marked(Window masks, Region region, int[] tested) {
    BitSet marked = new BitSet();
    marked.set(0, region.pixels());
    double[] plane = new double[region.pixels()];
    for (int i = 0; i < tested.length && !marked.isEmpty(); i++) {
      masks.decode(region.samples(), tested[i], 0, plane.length, plane, 0);
      long[] words = new long[(plane.length + Long.SIZE - 1) / Long.SIZE];
      for (int p = 0; p < plane.length; p++) {
        words[p / Long.SIZE] |= (plane[p] == marks[i] ? 1L : 0L) << p;
      }
      marked.and(BitSet.valueOf(words));
    }
    return marked;
  }
}
