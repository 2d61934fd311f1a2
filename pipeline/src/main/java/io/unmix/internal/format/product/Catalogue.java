package io.unmix.internal.format.product;

import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.hdf.HdfView;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The products that are recognized. A new one is one class and one entry here. */
public final class Catalogue {
  private static final List<HdfProduct> IN_HDF =
      List.of(new Emit(), new Prisma(), new Neon(), new Tanager());
  private static final List<DlrProduct> WITH_XML = List.of(new Enmap(), new Desis());

  private Catalogue() {}

  /** The image of an HDF5 file: as its product has it, or else as any such file's. */
  public static Raster open(HdfView hdf, ReadOptions options) throws IOException {
    for (HdfProduct product : IN_HDF) {
      Optional<Raster> image = product.open(hdf, options);
      if (image.isPresent()) {
        return image.get();
      }
    }
    return hdf.image(options);
  }

  /** The image that a product's metadata file describes; any other file stands for itself. */
  public static Location imageOf(Location file) throws IOException {
    return DlrDelivery.imageOf(file);
  }

  /** A TIFF or ENVI image with what its product's metadata file adds, if it is a product's. */
  public static Raster describe(Raster image) throws IOException {
    Optional<DlrDelivery> delivery = DlrDelivery.of(image);
    for (DlrProduct product : WITH_XML) {
      if (delivery.isPresent() && delivery.get().isOf(product)) {
        return new DescribedRaster(delivery.get().describe(product), image);
      }
    }
    return image;
  }
}
