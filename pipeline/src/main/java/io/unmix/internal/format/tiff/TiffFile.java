package io.unmix.internal.format.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.FilledRaster;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.envi.TiffsHeader;
import io.unmix.internal.format.sidecar.GdalItems;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.format.sidecar.Sidecars;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Opens a TIFF file together with all that describes it, inside it and beside it. */
public final class TiffFile {
  private static final int SUBFILE_TYPE = 254;
  private static final int OVERVIEW = 1;
  private static final int MASK = 4;
  private static final String BY_BAND = "bands,lines,samples";

  private TiffFile() {}

  /** Whether a file is its own. */
  public static boolean claims(Head head) {
    return head.startsWith("II*\0", "MM\0*", "II+\0", "MM\0+");
  }

  /** Reads the fields and the sidecars, and of the pixels only a few that are marked as alpha. */
  public static Raster open(Location file, ReadOptions options) throws IOException {
    List<TiffPage> all = TiffPage.readAll(file);
    List<TiffPage> pages = ofKind(all, 0);
    ChunkedRaster stored = TiffImage.of(file, pages);
    if (pages.size() > 1
        && options.ordersAxes()
        && !options.ordersAxesAs(BY_BAND)
        && !stored.info().georeference().known()) {
      return TiffPages.as(stored, options);
    }
    boolean planar = pages.size() > 1 || pages.get(0).number(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 2;
    options.requireAxes(file, planar ? BY_BAND : "lines,samples,bands");
    Consumer<String> notices = options.notices();
    Neighbours neighbours = Neighbours.of(file, notices);
    Raster image = TiffMasks.withoutAlpha(stored, pages.get(0), notices);
    ImageInfo info = image.info();
    GdalItems items = GdalMetadata.read(file, pages.get(0).text(GdalMetadata.TAG), info.bands());
    info = items.describe(info, notices).over(info);
    info =
        TiffsHeader.describe(
            new Sidecars(neighbours, notices).overriding(info), neighbours, notices);
    image = new DescribedRaster(info, image);
    if (items.fill().length > 0) {
      image =
          new FilledRaster(image, Arrays.stream(items.fill()).map(info.type()::asStored).toArray());
    }
    if (pages.size() > 1 && !options.ordersAxes() && !info.wavelengths().known()) {
      notices.accept(
          "Reading the "
              + pages.size()
              + " pages of "
              + file.name()
              + " as bands; --axes sets another order.");
    }
    List<TiffPage> masks = ofKind(all, MASK);
    if (!masks.isEmpty()) {
      return TiffMasks.masked(image, TiffImage.of(file, masks), notices);
    }
    return withMaskFile(image, neighbours, notices);
  }

  /** An image of any format without the pixels that a .msk file beside it hides. */
  public static Raster withMaskFile(Raster image, Neighbours neighbours, Consumer<String> notices)
      throws IOException {
    Optional<Location> mask = neighbours.find(image.info().file().name() + ".msk");
    if (mask.isEmpty()) {
      return image;
    }
    List<TiffPage> pages = TiffPage.readAll(mask.get());
    return TiffMasks.masked(
        image, TiffImage.of(mask.get(), pages.subList(0, Math.min(1, pages.size()))), notices);
  }

  private static List<TiffPage> ofKind(List<TiffPage> all, int kind) {
    return all.stream()
        .filter(page -> (page.number(SUBFILE_TYPE, 0) & (OVERVIEW | MASK)) == kind)
        .toList();
  }
}
