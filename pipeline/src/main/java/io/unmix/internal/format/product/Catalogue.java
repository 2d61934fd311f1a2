package io.unmix.internal.format.product;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.format.hdf.HdfView;
import io.unmix.internal.format.stac.Items;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;

/**
 * The products that are recognized. A new one is one class and one entry here, with its bands in
 * sensors.tsv and its quality layers in layers.tsv.
 */
public final class Catalogue {
  /** The first that claims a file gets it. */
  private static final List<Product> ALL =
      List.of(
          new Stac(),
          new Emit(),
          new Prisma(),
          new Neon(),
          new Tanager(),
          new Dlr(),
          new Hls(),
          new Landsat(),
          new Sentinel2(),
          new Planet());

  /** Opens a file by its format alone. */
  public interface Opener {
    Raster open(Location file, ReadOptions options) throws IOException;
  }

  private interface Question<T> {
    Optional<T> ask(Product product) throws IOException;
  }

  private Catalogue() {}

  private static <T> Optional<T> first(Question<T> question) throws IOException {
    for (Product product : ALL) {
      Optional<T> answer = question.ask(product);
      if (answer.isPresent()) {
        return answer;
      }
    }
    return Optional.empty();
  }

  /** The product that a path names, or the only one in a directory; or else the plain file. */
  public static Raster open(Location path, ReadOptions options, Opener files) throws IOException {
    boolean listed = Items.in(path.parent()).collection();
    Optional<FileStatus> status = listed ? Optional.empty() : path.status();
    boolean archive =
        path.name().matches("(?i).*\\.tar") && status.filter(FileStatus::isFile).isPresent();
    if (archive && in(path.unpacked()).size() == 1) {
      return open(path.unpacked(), options, files);
    }
    if (status.filter(FileStatus::isDirectory).isPresent()) {
      List<Location> products = in(path);
      if (products.size() > 1) {
        throw path.refuse(
            "this directory holds " + products.size() + " products. Name one of them");
      }
      return products.isEmpty() ? files.open(path, options) : open(products.get(0), options, files);
    }
    boolean exists =
        listed
            || status.isPresent()
            || (named(path).isPresent() && in(path.parent()).contains(path));
    Optional<Raster> image =
        exists ? first(product -> product.open(path, options, files)) : Optional.empty();
    return image.isPresent() ? image.get() : files.open(path, options);
  }

  /** The image of an HDF5 file: as its product has it, or else as any such file's. */
  public static Raster open(HdfView hdf, ReadOptions options) throws IOException {
    Optional<Raster> image = first(product -> product.open(hdf, options));
    return image.isPresent() ? image.get() : hdf.image(options);
  }

  /** The product that a file names, as its metadata does. */
  public static Optional<Location> named(Location file) {
    return ALL.stream().flatMap(product -> product.named(file).stream()).findFirst();
  }

  /** The product that a file is any part of. */
  public static Optional<Location> holding(Location file) {
    return named(file)
        .or(() -> ALL.stream().flatMap(product -> product.holding(file).stream()).findFirst());
  }

  /** The products whose files lie in a directory; none for any other path. */
  public static List<Location> in(Location directory) throws IOException {
    List<String> names = directory.isFile() ? List.of() : directory.list();
    return names.stream()
        .flatMap(name -> holding(directory.child(name)).stream())
        .distinct()
        .toList();
  }

  /** The name of the band that a product's file holds. */
  public static Optional<String> bandIn(Location file) {
    return ALL.stream().flatMap(product -> product.bandIn(file).stream()).findFirst();
  }

  /** Where the other files of a band's product lie. Sentinel-2 has no quality layer at 10 m. */
  public static List<Location> directoriesOf(Location file) {
    Location own = file.parent();
    return own.name().equals("R10m") ? List.of(own, own.parent().child("R20m")) : List.of(own);
  }

  /** An image with what its product, or else its sensor, says of it. */
  public static Raster describe(Encoding encoding, Consumer<Notice> notices) {
    Raster image = encoding.image();
    if (image.info().bands() == 1) {
      return image;
    }
    List<String> names = image.info().bandNames();
    ImageInfo plain = image.info().withBandNames(BandName.plain(names));
    ImageInfo info =
        ofProduct(
                new Encoding(
                    new DescribedRaster(plain, image), encoding.scale(), encoding.offset()))
            .orElse(plain);
    Optional<Sensor> sensor = Sensor.having(info.bandNames());
    if (sensor.isPresent() && !info.wavelengths().known()) {
      notices.accept(
          Notice.note(
              "wavelengths-from-names",
              "The names of the bands of "
                  + info.file().name()
                  + " are those of "
                  + sensor.get().name()
                  + ", whose wavelengths are taken; --wavelengths gives others."));
      info = sensor.get().describe(info);
    }
    info = ColourNames.describe(info, notices);
    return new DescribedRaster(
        plain.bandNames().equals(names) ? info : info.withBandNames(restored(info, names)), image);
  }

  /** Spectral bands keep the names by which the user knows them. The others' tell their roles. */
  private static List<String> restored(ImageInfo described, List<String> own) {
    List<String> plain = described.bandNames();
    return IntStream.range(0, own.size())
        .mapToObj(b -> (BandName.isSpectral(plain.get(b)) ? own : plain).get(b))
        .toList();
  }

  private static Optional<ImageInfo> ofProduct(Encoding encoding) {
    try {
      return first(product -> product.describe(encoding));
    } catch (IOException e) {
      throw encoding.image().info().file().refuse("the metadata beside it cannot be read", e);
    }
  }
}
