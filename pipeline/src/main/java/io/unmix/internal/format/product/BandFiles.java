package io.unmix.internal.format.product;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.array.BandStack;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.Origin;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The files of a multispectral product, by the name of the band that each holds. */
record BandFiles(Location product, Sensor sensor, Map<String, Location> files) {
  /**
   * Stacks the sensor's surface bands.
   *
   * @param listed whether the metadata lists a band, by the band's key
   */
  Raster open(Predicate<String> listed, ReadOptions options, Catalogue.Opener opener)
      throws IOException {
    Map<String, Location> bands = new LinkedHashMap<>();
    List<String> lacking = new ArrayList<>();
    for (String band : sensor.surfaceBands()) {
      files.entrySet().stream()
          .filter(file -> BandName.key(file.getKey()).equals(BandName.key(band)))
          .findFirst()
          .ifPresentOrElse(
              file -> bands.put(file.getKey(), file.getValue()), () -> lacking.add(band));
    }
    if (bands.size() < 2) {
      throw product.refuse(
          "the product's band files are not beside its metadata. Unpack it whole, and keep the files' names");
    }
    List<String> lost = lacking.stream().filter(band -> listed.test(BandName.key(band))).toList();
    if (!lost.isEmpty()) {
      throw product.refuse(
          "the product has no file for "
              + String.join(", ", lost)
              + ", which its metadata lists. Finish the download, or name the files of the bands to use with --stack");
    }
    List<Raster> parts = new ArrayList<>();
    ReadOptions ofPart = options.forPart(options.variable(), options.notices());
    for (Map.Entry<String, Location> band : bands.entrySet()) {
      parts.add(BandStack.called(band.getKey(), opener.open(band.getValue(), ofPart)));
    }
    double finest =
        parts.stream().mapToDouble(part -> BandStack.pixelSize(part.info())).min().orElseThrow();
    if (finest < Sensor.COARSE && options.resolution() < Sensor.COARSE) {
      parts.removeIf(
          part ->
              BandStack.pixelSize(part.info()) >= Sensor.COARSE
                  && sensor.isCoarse(part.info().bandNames().get(0)));
      lacking.removeIf(sensor::isCoarse);
    }
    if (!lacking.isEmpty()) {
      String text = "The product has no file for " + String.join(", ", lacking);
      options.notices().accept(Notice.note("band-file-missing", text + ", and is read without."));
    }
    Raster stack = BandStack.join(parts, List.of(), options);
    // All of Sentinel-2's metadata files have one name, and its directories tell them apart.
    String name = (product.name().endsWith(".xml") ? product.parent() : product).shownName();
    Acquisition own = stack.info().acquisition();
    return new DescribedRaster(
        stack
            .info()
            .with(new Acquisition(own.date(), own.step(), null, new Origin(name, "", "", ""))),
        stack);
  }

  static RuntimeException twice(Location product, Location one, Location other) {
    return product.refuse(
        "both %s and %s hold one of its bands. Keep each product in a directory of its own"
            .formatted(one.name(), other.name()));
  }
}
