package io.unmix.internal.format.tiff;

import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.ArrayLayout;
import io.unmix.internal.format.array.ChunkedRaster;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.array.FlatRaster;
import io.unmix.internal.format.array.Head;
import io.unmix.internal.format.array.JoinedRaster;
import io.unmix.internal.format.array.MaskedRaster;
import io.unmix.internal.format.array.OmeChannels;
import io.unmix.internal.format.array.Strides;
import io.unmix.internal.format.array.TimeStep;
import io.unmix.internal.format.envi.TiffsHeader;
import io.unmix.internal.format.sidecar.GdalItems;
import io.unmix.internal.format.sidecar.Neighbours;
import io.unmix.internal.format.sidecar.Sidecars;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Opens a TIFF file together with all that describes it, inside it and beside it. */
public final class TiffFile {
  private static final int SUBFILE_TYPE = 254;
  private static final int OVERVIEW = 1;
  private static final int MASK = 4;
  private static final int RGB = 2;
  private static final String BY_BAND = "bands,lines,samples";

  private TiffFile() {}

  /** Whether a file starts as a TIFF or a BigTIFF does, in either byte order. */
  public static boolean claims(Head head) {
    return head.startsWith("II*\0", "MM\0*", "II+\0", "MM\0+");
  }

  /** Reads the fields and the sidecars, and of the pixels only a few that are marked as alpha. */
  public static Raster open(Location file, ReadOptions options) throws IOException {
    List<TiffPage> all = file.once("pages", () -> TiffPage.readAll(file));
    List<TiffPage> pages = ofKind(all, 0);
    Hyperstack stack =
        pages.stream()
            .limit(1)
            .filter(page -> page.number(TIFF.TAG_SAMPLES_PER_PIXEL, 1) == 1)
            .flatMap(page -> Hyperstack.of(page).stream())
            .filter(stated -> stated.planes() > 1)
            .findFirst()
            .orElse(null);
    if (stack != null
        && (!options.ordersAxes() || Hyperstack.isOrdered(options) || pages.size() == 1)) {
      return described(file, all, plane(file, pages, stack, options), options.notices());
    }
    ChunkedRaster stored = TiffImage.of(file, pages);
    List<Notice> notices = new ArrayList<>();
    Raster image = described(file, all, stored, notices::add);
    ImageInfo info = image.info();
    boolean stated = info.wavelengths().known() || !info.bandNames().isEmpty();
    if (pages.size() > 1
        && !stored.info().georeference().known()
        && (options.ordersAxes() || !stated)) {
      ArrayLayout layout =
          TiffPages.layout(stored, pages.get(0).text(TIFF.TAG_IMAGE_DESCRIPTION), options);
      if (layout.bandAxis() != 0 || layout.lineAxis() != 1) {
        return TiffPages.as(stored, layout);
      }
    }
    boolean planar = pages.size() > 1 || pages.get(0).number(TIFF.TAG_PLANAR_CONFIGURATION, 1) == 2;
    options.requireAxes(file, planar ? BY_BAND : "lines,samples,bands");
    notices.forEach(options.notices());
    return image;
  }

  /**
   * The stored numbers of the smallest overview, or else of the image: a cheap look at all of it.
   */
  public static Raster overview(Location file) throws IOException {
    List<TiffPage> all = file.once("pages", () -> TiffPage.readAll(file));
    List<TiffPage> overviews = ofKind(all, OVERVIEW);
    return TiffImage.of(
        file, overviews.isEmpty() ? ofKind(all, 0) : List.of(overviews.get(overviews.size() - 1)));
  }

  /**
   * One slice or time of a hyperstack. Above 4 GB, ImageJ describes only the first plane, and the
   * others follow it.
   */
  private static Raster plane(
      Location file, List<TiffPage> pages, Hyperstack stack, ReadOptions options)
      throws IOException {
    TiffPage first = pages.get(0);
    boolean flat =
        pages.size() == 1
            && first.number(TIFF.TAG_COMPRESSION, 1) == 1
            && stack.text().startsWith("ImageJ=")
            && stack.planes() <= file.length();
    if (!flat && pages.size() != stack.planes()) {
      throw file.refuse(
          "its description lists "
              + stack.planes()
              + " planes, and it has "
              + pages.size()
              + " page(s). Save it as one whole file, or read the pages as bands with --axes "
              + BY_BAND);
    }
    int axis = stack.bandAxis(file, options);
    int step = TimeStep.chosen(file, (int) (stack.planes() / stack.sizes()[axis]), options);
    int[] planes = stack.pagesOf(step, axis);
    Raster image =
        TiffImage.of(file, flat ? pages : Arrays.stream(planes).mapToObj(pages::get).toList());
    if (flat && image instanceof ChunkedRaster one) {
      ImageInfo info =
          JoinedRaster.of(
                  List.of(one), Collections.nCopies(planes.length, new JoinedRaster.Band(0, 0)))
              .info();
      long offset =
          first.number(TIFF.TAG_STRIP_OFFSETS, 0) + planes[0] * info.pixels() * info.type().bytes();
      long apart = (long) (planes[1] - planes[0]) * info.pixels();
      image =
          new FlatRaster(
                  info, offset, one.array().bigEndian(), new Strides(info.samples(), 1, apart))
              .complete();
    }
    return new DescribedRaster(
        OmeChannels.in(stack.text())
            .describe(image.info(), options.notices())
            .with(new Acquisition("", step + 1, null)),
        image);
  }

  private static Raster described(
      Location file, List<TiffPage> all, Raster stored, Consumer<Notice> notices)
      throws IOException {
    List<TiffPage> pages = ofKind(all, 0);

    Neighbours neighbours = Neighbours.of(file, notices);
    Raster image = TiffMasks.withoutAlpha(stored, pages.get(0), notices);
    ImageInfo info = image.info();
    GdalItems items = GdalMetadata.read(file, pages.get(0).text(GdalMetadata.TAG), info.bands());
    info = items.describe(info, notices).over(info);
    info =
        TiffsHeader.describe(
            new Sidecars(neighbours, notices).overriding(info), neighbours, notices);
    boolean colours =
        pages.get(0).number(TIFF.TAG_PHOTOMETRIC_INTERPRETATION, 1) == RGB
            && info.bandNames().isEmpty()
            && !info.wavelengths().known();
    image =
        new DescribedRaster(
            colours ? info.withBandNames(List.of("red", "green", "blue")) : info, image);
    if (items.fill().length > 0) {
      image =
          MaskedRaster.withoutFill(
              image, Arrays.stream(items.fill()).map(info.type()::asStored).toArray());
    }

    List<TiffPage> masks = ofKind(all, MASK);
    if (!masks.isEmpty()) {
      return TiffMasks.masked(image, TiffImage.of(file, masks), notices);
    }
    return withMaskFile(image, neighbours, notices);
  }

  /** An image of any format without the pixels that a .msk file beside it hides. */
  public static Raster withMaskFile(Raster image, Neighbours neighbours, Consumer<Notice> notices)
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
