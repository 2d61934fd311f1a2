package io.unmix.internal.format.array;

import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.scene.Window;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An image whose bands are taken from other images of its size.
 *
 * @param bands where each of its bands comes from
 */
public record JoinedRaster(ImageInfo info, List<Raster> sources, List<Band> bands) implements View {
  /** One band of one of the sources, both counted from 0. */
  public record Band(int source, int index) implements Serializable {}

  /** All bands of some images, in their order. */
  public static List<Band> bandsOf(List<Raster> sources) {
    return IntStream.range(0, sources.size())
        .boxed()
        .flatMap(
            s -> IntStream.range(0, sources.get(s).info().bands()).mapToObj(b -> new Band(s, b)))
        .toList();
  }

  /** Each band keeps its calibration and its wavelength; the place is that of the first image. */
  public static Raster of(List<Raster> sources, List<Band> bands) {
    List<ImageInfo> infos = sources.stream().map(Raster::info).toList();
    ImageInfo first = infos.get(0);
    Limits.checkShape(first.file(), first.lines(), first.samples(), bands.size());
    Calibration calibration =
        Calibration.join(
            bands.stream()
                .map(
                    b ->
                        infos.get(b.source).calibration().band(b.index, infos.get(b.source).type()))
                .toList());
    List<Location> files =
        infos.stream().flatMap(each -> each.files().stream()).distinct().toList();
    SampleType type =
        infos.stream().allMatch(each -> each.type() == first.type())
            ? first.type()
            : SampleType.FLOAT64;
    ImageInfo info =
        ImageInfo.of(first.format(), files, first.lines(), first.samples(), bands.size(), type)
            .with(wavelengths(infos, bands))
            .with(calibration)
            .with(first.georeference())
            .withBandNames(
                bands.stream()
                    .map(
                        b ->
                            infos.get(b.source).bandNames().isEmpty()
                                ? ""
                                : infos.get(b.source).bandNames().get(b.index))
                    .toList())
            .with(first.acquisition());
    return new JoinedRaster(info, List.copyOf(sources), List.copyOf(bands));
  }

  private static Wavelengths wavelengths(List<ImageInfo> infos, List<Band> bands) {
    List<Wavelengths> all = infos.stream().map(info -> info.wavelengths().inNanometres()).toList();
    String unit = all.get(0).unit();
    if (!all.stream().allMatch(each -> each.known() && each.unit().equals(unit))) {
      return Wavelengths.NONE;
    }
    return new Wavelengths(
        bands.stream().mapToDouble(b -> all.get(b.source).centres()[b.index]).toArray(),
        all.stream().allMatch(each -> each.widths().length > 0)
            ? bands.stream().mapToDouble(b -> all.get(b.source).widths()[b.index]).toArray()
            : new double[0],
        unit);
  }

  @Override
  public Raster source() {
    return sources.get(0);
  }

  @Override
  public int chunkLines() {
    return sources.stream().mapToInt(Raster::chunkLines).max().orElse(1);
  }

  @Override
  public int partitionLines() {
    return sources.stream().mapToInt(Raster::partitionLines).max().orElse(1);
  }

  @Override
  public boolean hasGaps() {
    return sources.stream().anyMatch(Raster::hasGaps);
  }

  @Override
  public Window window(List<Reader> readers, Region region) throws IOException {
    List<Window> windows = new ArrayList<>();
    for (Reader reader : readers) {
      windows.add(reader.read(region));
    }
    return (Rearranged)
        (samples, band, first, count, run) -> {
          Band from = bands.get(band);
          run.take(windows.get(from.source), from.index, first, count, 0);
        };
  }

  @Override
  public boolean keepsType() {
    return sources.stream()
        .allMatch(source -> source.keepsType() && source.info().type() == info.type());
  }
}
