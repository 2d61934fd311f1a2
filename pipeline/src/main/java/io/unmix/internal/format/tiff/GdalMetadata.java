package io.unmix.internal.format.tiff;

import io.unmix.internal.format.array.OmeChannels;
import io.unmix.internal.format.sidecar.GdalItems;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.storage.Location;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The XML that GDAL keeps in a TIFF field. */
final class GdalMetadata {
  static final int TAG = 42112;
  static final int NO_DATA_TAG = 42113;
  private static final Pattern ITEM = Pattern.compile("<Item\\b([^<>]*)>([^<]*)</Item>");

  private GdalMetadata() {}

  /** Like GDAL, this does not ask that the XML be well formed. */
  static GdalItems read(Location file, String xml, int bands) {
    GdalItems items = new GdalItems(file, bands);
    for (Matcher item = ITEM.matcher(xml); item.find(); ) {
      Map<String, String> attributes = OmeChannels.attributes(item.group(1));
      String sample = attributes.getOrDefault("sample", "");
      int band = sample.matches("\\d{1,5}") ? Integer.parseInt(sample) : GdalItems.IMAGE;
      String name = attributes.getOrDefault("name", "");
      String value = item.group(2).replaceAll("&(amp;)?(quot|apos);", "'");
      if (attributes.containsKey("role")) {
        items.property(band, attributes.getOrDefault("role", name), value);
      } else {
        items.item(band, name, value);
      }
    }
    return items;
  }

  /** The names of the bands, and any further items of each. */
  static String describing(List<String> names, List<Map<String, Double>> items) {
    StringBuilder xml = new StringBuilder("<GDALMetadata>\n");
    for (int band = 0; band < names.size(); band++) {
      xml.append(
          Text.format(
              "  <Item name=\"DESCRIPTION\" sample=\"%d\" role=\"description\">%s</Item>\n",
              band, Text.markup(Text.markup(names.get(band)))));
      for (Map.Entry<String, Double> item :
          (band < items.size() ? items.get(band) : Map.<String, Double>of()).entrySet()) {
        xml.append(
            Text.format(
                "  <Item name=\"%s\" sample=\"%d\">%s</Item>\n",
                item.getKey(), band, Text.number(item.getValue())));
      }
    }
    return xml + "</GDALMetadata>\n";
  }
}
