package io.unmix.internal.format.product;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FileStatus;

/**
 * The multispectral products that are recognized. A new one is one class, one entry here and its
 * rows in sensors.tsv.
 */
public final class Missions {
  private static final List<Mission> ALL = List.of(new Hls(), new Landsat(), new Sentinel2());

  private Missions() {}

  /** The product that a file names, as its metadata does. */
  public static Optional<Location> named(Location file) {
    return ALL.stream().flatMap(mission -> mission.named(file).stream()).findFirst();
  }

  /** The product that a file is any part of. */
  public static Optional<Location> holding(Location file) {
    return named(file)
        .or(() -> ALL.stream().flatMap(mission -> mission.holding(file).stream()).findFirst());
  }

  /** The products whose files lie in a directory; none for any other path. */
  public static List<Location> in(Location directory) throws IOException {
    List<Location> products = new ArrayList<>();
    for (String name : directory.isFile() ? List.<String>of() : directory.list()) {
      Location entry = directory.child(name);
      Optional<Location> product = holding(entry);
      if (product.isPresent() && !products.contains(product.get())) {
        products.add(product.get());
      }
    }
    return products;
  }

  /** The files of the product that a path names, or of the only one in a directory. */
  public static Optional<Delivery> delivery(Location path) throws IOException {
    Optional<FileStatus> status = path.status();
    if (status.filter(FileStatus::isDirectory).isPresent()) {
      List<Location> products = in(path);
      if (products.size() > 1) {
        throw path.refuse(
            "this directory holds " + products.size() + " products. Name one of them");
      }
      return products.isEmpty() ? Optional.empty() : delivery(products.get(0));
    }
    for (Mission mission : ALL) {
      Optional<Location> product = mission.named(path);
      if (product.isPresent() && (status.isPresent() || in(path.parent()).contains(path))) {
        return Optional.of(mission.delivery(product.get()));
      }
    }
    return Optional.empty();
  }

  /** The name of the band that a product's file holds. */
  public static Optional<String> bandIn(Location file) {
    return ALL.stream().flatMap(mission -> mission.bandIn(file).stream()).findFirst();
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
    return new DescribedRaster(
        plain.bandNames().equals(names) ? info : info.withBandNames(restored(info, names)), image);
  }

  /** Spectral bands keep the names by which the user knows them. The others' tell their roles. */
  private static List<String> restored(ImageInfo described, List<String> own) {
    List<String> plain = described.bandNames();
    return IntStream.range(0, own.size())
        .mapToObj(b -> (BandName.role(plain.get(b)) == BandName.Role.SPECTRAL ? own : plain).get(b))
        .toList();
  }

  private static Optional<ImageInfo> ofProduct(Encoding encoding) {
    try {
      for (Mission mission : ALL) {
        Optional<ImageInfo> described = mission.describe(encoding);
        if (described.isPresent()) {
          return described;
        }
      }
      return Planet.describe(encoding);
    } catch (IOException e) {
      throw encoding.image().info().file().refuse("the metadata beside it cannot be read", e);
    }
  }
}
