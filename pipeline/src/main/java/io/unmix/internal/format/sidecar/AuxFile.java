package io.unmix.internal.format.sidecar;

import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The .aux.xml file in which GDAL, QGIS and ArcGIS keep what they do not put in the image. */
record AuxFile(Location file, Xml root) {
  static Optional<AuxFile> beside(Neighbours neighbours) throws IOException {
    Optional<Location> file = neighbours.find(neighbours.file().name() + ".aux.xml");
    return file.isEmpty() || file.get().length() == 0
        ? Optional.empty()
        : Optional.of(new AuxFile(file.get(), Xml.read(file.get())));
  }

  /**
   * With {@code enviDomain} false, GDAL's copy of an ENVI header is passed over: it may be stale.
   */
  GdalItems items(int bands, boolean enviDomain) {
    GdalItems items = new GdalItems(file, bands);
    collect(root, GdalItems.IMAGE, enviDomain, items);
    for (Xml band : root.children("PAMRasterBand")) {
      if (band.attribute("band").matches("[1-9]\\d{0,5}")) {
        int index = Integer.parseInt(band.attribute("band")) - 1;
        collect(band, index, true, items);
        for (String name : List.of("Scale", "Offset", "NoDataValue", "Description")) {
          String value = band.text(name);
          if (!name.equals("Description")
              && !NumberStyle.POINT.matches(value.replace(',', '.'))
              && !NumberStyle.missing(value)) {
            throw file.refuse(
                "the "
                    + name
                    + " of band "
                    + (index + 1)
                    + " is "
                    + Text.quote(value)
                    + ". Make it a number");
          }
          if (!value.isEmpty()) {
            items.property(index, name.replace("Value", ""), value);
          }
        }
      }
    }
    return items;
  }

  private static void collect(Xml owner, int band, boolean enviDomain, GdalItems items) {
    owner.children("Metadata").stream()
        .filter(domain -> enviDomain || !domain.attribute("domain").equalsIgnoreCase("ENVI"))
        .flatMap(domain -> domain.children("MDI").stream())
        .forEach(item -> items.item(band, item.attribute("key"), item.text()));
  }

  Optional<double[]> transform() {
    String text = root.text("GeoTransform");
    double[] numbers =
        Arrays.stream(text.split(",", -1))
            .map(String::strip)
            .mapToDouble(NumberStyle.POINT::parse)
            .toArray();
    if (!text.isEmpty()
        && (numbers.length != 6 || !Arrays.stream(numbers).allMatch(Double::isFinite))) {
      throw file.refuse("its GeoTransform is " + Text.quote(text) + ". Make it six numbers");
    }
    return text.isEmpty() ? Optional.empty() : Optional.of(numbers);
  }

  /** GDAL's own statement of the coordinate system, or else that of ArcGIS; empty for none. */
  String system() {
    return root.text("SRS").isEmpty() && !hasPoints()
        ? root.descendant("SpatialReference").map(esri -> esri.text("WKT")).orElse("")
        : root.text("SRS");
  }

  boolean hasPoints() {
    return root.descendant("GCPList").or(() -> root.descendant("SourceGCPs")).isPresent();
  }
}
