package io.unmix.internal.format.array;

import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Raster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Names and orders the images that are to be the bands of one. */
public final class BandOrder {
  private BandOrder() {}

  /** Whether an image is spectral, as far as the name of its first band tells. */
  public static boolean isSpectral(Raster part) {
    return BandName.isSpectral(name(part));
  }

  private static String name(Raster part) {
    return part.info().bandNames().stream().findFirst().orElse("");
  }

  /**
   * One-band images under the words by which their files' names differ, if those are names of
   * bands.
   */
  public static List<Raster> named(List<Raster> parts) {
    List<String> names =
        BandName.plain(
            parts.stream()
                .map(part -> part.info().file().name().replaceFirst("(_\\d0m)?(\\.[^.]*)?$", ""))
                .toList());
    boolean telling =
        parts.stream().allMatch(part -> part.info().bands() == 1) && BandName.areBands(names);
    return !telling
        ? parts
        : IntStream.range(0, parts.size())
            .mapToObj(i -> BandStack.called(names.get(i), parts.get(i)))
            .toList();
  }

  /**
   * The spectral images in the order of their bands' names, or else of their wavelengths. The
   * others keep their places.
   */
  public static List<Raster> sorted(List<Raster> parts) {
    int[] places = IntStream.range(0, parts.size()).filter(i -> isSpectral(parts.get(i))).toArray();
    List<Raster> spectral = Arrays.stream(places).mapToObj(parts::get).toList();
    double[] keys = BandName.order(spectral.stream().map(BandOrder::name).toList());
    if (keys.length == 0 && spectral.stream().allMatch(part -> part.info().wavelengths().known())) {
      keys =
          spectral.stream()
              .mapToDouble(part -> part.info().wavelengths().inNanometres().centres()[0])
              .toArray();
    }
    int[] order = Spectra.largest(Spectra.scaled(keys, -1), keys.length);
    List<Raster> sorted = new ArrayList<>(parts);
    for (int i = 0; i < order.length; i++) {
      sorted.set(places[i], spectral.get(order[i]));
    }
    return sorted;
  }
}
