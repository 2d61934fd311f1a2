package io.unmix.internal.format.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.JoinedRaster;
import io.unmix.internal.format.array.MaskedRaster;
import io.unmix.internal.format.array.Probe;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The alpha band, the internal mask and the .msk file of a TIFF image. */
final class TiffMasks {

  private TiffMasks() {}

  /** The image without the pixels that its alpha band hides, and without that band. */
  static Raster withoutAlpha(Raster image, TiffPage page, Consumer<Notice> notices)
      throws IOException {
    double[] extra = page.numbers(TIFF.TAG_EXTRA_SAMPLES);
    int bands = image.info().bands();
    int alpha =
        IntStream.range(0, extra.length)
            .filter(i -> extra[i] == 1 || extra[i] == 2)
            .map(i -> bands - extra.length + i)
            .max()
            .orElse(0);
    if (alpha < 1) {
      return image;
    }
    String band = "Band " + (alpha + 1) + " of " + image.info().file().name();
    if (varies(image, alpha)) {
      notices.accept(
          Notice.note(
              "alpha-kept",
              band
                  + " is marked as alpha but varies as measurements do, so it is kept; --bands leaves it out."));
      return image;
    }
    notices.accept(
        Notice.note("masked", band + " is an alpha band: the pixels where it is 0 are left out."));
    List<Raster> masked = List.of(MaskedRaster.underAlpha(image, alpha));
    if (alpha == bands - 1) {
      return JoinedRaster.of(masked, JoinedRaster.bandsOf(masked).subList(0, alpha));
    }
    // The numbers of later bands must not shift, as the metadata goes by them.
    double[] flags = IntStream.range(0, bands).mapToDouble(b -> b == alpha ? 0 : 1).toArray();
    return new DescribedRaster(
        image.info().with(image.info().calibration().withFlags(flags)), masked.get(0));
  }

  /** GDAL marks the fourth band of bytes as alpha by default, though it is often the infrared. */
  private static boolean varies(Raster image, int band) throws IOException {
    double[] values = Probe.unfiltered(image, band)[0];
    double opaque = Arrays.stream(values).max().orElseThrow();
    return 2 * Arrays.stream(values).filter(v -> v == opaque).count()
        < Arrays.stream(values).filter(v -> v != 0).count();
  }

  /** The image without the pixels that a mask of GDAL's hides. */
  static Raster masked(Raster image, Raster mask, Consumer<Notice> notices) {
    ImageInfo info = image.info();
    ImageInfo flags = mask.info();
    if (flags.lines() != info.lines()
        || flags.samples() != info.samples()
        || (flags.bands() != 1 && flags.bands() < info.bands())) {
      throw flags
          .file()
          .refuse(
              "its mask is not of the size of "
                  + info.file().name()
                  + ". Write the mask again, or remove it");
    }
    notices.accept(
        Notice.note(
            "masked",
            "Leaving out the pixels that the mask in " + flags.file().name() + " hides."));
    return new MaskedRaster(new DescribedRaster(info.withFiles(flags.files()), image), mask);
  }
}
