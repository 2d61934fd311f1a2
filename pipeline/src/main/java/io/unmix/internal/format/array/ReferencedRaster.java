package io.unmix.internal.format.array;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.math.linalg.PackedRows;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Missing;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.RasterCursor;
import io.unmix.internal.scene.Region;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.scene.Window;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A laboratory camera's image as (value - dark) / (white - dark). The references are averaged over
 * their lines, so each sample and band has its own.
 *
 * @param dark by band, then sample
 * @param range white less dark, likewise; NaN where that is not positive
 */
public record ReferencedRaster(ImageInfo info, Raster source, PackedRows dark, PackedRows range)
    implements View {
  /** Without a white reference, the dark one is only subtracted. */
  public static Raster of(
      Raster image, @Nullable Raster white, @Nullable Raster dark, Consumer<Notice> notices) {
    ImageInfo own = image.info();
    double[][] low = dark == null ? new double[own.bands()][own.samples()] : mean(dark, own);
    double[][] range = white == null ? new double[own.bands()][own.samples()] : mean(white, own);
    long dead = 0;
    for (int band = 0; band < range.length; band++) {
      for (int s = 0; s < own.samples(); s++) {
        double span = white == null ? 1 : range[band][s] - low[band][s];
        range[band][s] = span > 0 ? span : Double.NaN;
        dead += span > 0 || !own.calibration().good()[band] ? 0 : 1;
      }
    }
    if (white != null && 2 * dead > (long) own.bands() * own.samples()) {
      throw white
          .info()
          .file()
          .refuse(
              "this white reference is mostly no brighter than the dark one. Check that --white and --dark are not exchanged");
    }
    if (dead > 0) {
      notices.accept(
          Notice.note(
              "dead-elements",
              "The white reference is no brighter than the dark one at "
                  + dead
                  + " detector element(s), whose values count as missing."));
    }
    Calibration none = Calibration.none(own.bands());
    ImageInfo info =
        own.reshaped(own.lines(), own.samples(), SampleType.FLOAT64)
            .with(
                new Calibration(
                    none.gains(), none.offsets(), own.calibration().good(), Double.NaN));
    return new ReferencedRaster(
        info.withFiles(
            Stream.of(white, dark)
                .filter(Objects::nonNull)
                .flatMap(each -> each.info().files().stream())
                .toList()),
        image,
        PackedRows.of(low),
        PackedRows.of(range));
  }

  private static double[][] mean(Raster reference, ImageInfo image) {
    ImageInfo info = reference.info();
    if (info.bands() != image.bands()
        || (info.samples() != image.samples() && info.samples() > 1)) {
      throw info.file()
          .refuse(
              Text.format(
                  "a reference needs the %d samples and %d bands of %s, and this has %d and %d. Record it with the same binning",
                  image.samples(),
                  image.bands(),
                  image.file().name(),
                  info.samples(),
                  info.bands()));
    }
    double[][] sums = new double[info.bands()][image.samples()];
    double[][] counts = new double[info.bands()][image.samples()];
    double[][] line = new double[info.bands()][info.samples()];
    try (RasterCursor cursor = new RasterCursor(reference, info.pixels())) {
      for (long first = 0; first < info.pixels(); first += info.samples()) {
        cursor.read(first, info.samples(), IntStream.range(0, line.length).toArray(), line);
        for (int band = 0; band < line.length; band++) {
          info.calibration().apply(info.type(), band, line[band]);
          for (int s = 0; s < image.samples(); s++) {
            double value = line[band][s % info.samples()];
            if (Double.isFinite(value)) {
              sums[band][s] += (value - sums[band][s]) / ++counts[band][s];
            }
          }
        }
      }
    } catch (IOException e) {
      throw info.file().refuse("cannot be read", e);
    }
    return sums;
  }

  @Override
  public boolean hasGaps() {
    return true;
  }

  @Override
  public Reader open() throws IOException {
    ImageInfo own = source.info();
    List<Missing> missing =
        IntStream.range(0, own.bands())
            .mapToObj(b -> own.calibration().band(b, own.type()).missingIn(0))
            .toList();
    return new Applied(source, dark.rows(), range.rows(), missing).open();
  }

  /** The same with its references unpacked, which one task reads through. */
  private record Applied(Raster source, double[][] low, double[][] span, List<Missing> missing)
      implements View {
    @Override
    public Window window(List<Reader> readers, Region region) throws IOException {
      Calibration own = source.info().calibration();
      Window values = readers.get(0).read(region);
      return (samples, band, first, count, out, to) -> {
        values.decode(samples, band, first, count, out, to);
        missing.get(band).erase(out, to, count);
        for (int i = 0; i < count; i++) {
          int s = region.sample() + (first + i) % samples;
          out[to + i] =
              (out[to + i] * own.gains()[band] + own.offsets()[band] - low[band][s])
                  / span[band][s];
        }
      };
    }
  }
}
