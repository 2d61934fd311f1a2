package io.unmix.internal.evaluation;

import io.unmix.internal.format.sidecar.Xml;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The names that the values of a map of classes stand for. */
final class ClassLegend {
  private static final Pattern ENVI = Pattern.compile("(?im)^\\s*class names\\s*=\\s*\\{([^}]*)");
  private static final String NO_CLASS = "(?i)|unclassified|no.?data|unlabell?ed";

  private ClassLegend() {}

  /** Those in an ENVI header or in GDAL's file beside the image; none if it names none. */
  static Map<Integer, String> of(ImageInfo image) throws IOException {
    List<String> names = List.of();
    Location beside = image.file().parent().child(image.file().name() + ".aux.xml");
    if (beside.isFile()) {
      names =
          Xml.read(beside)
              .descendant("CategoryNames")
              .map(all -> all.children("Category").stream().map(Xml::text).toList())
              .orElse(names);
    }
    for (Location header :
        image.files().stream().filter(file -> file.name().matches("(?i).*\\.hdr")).toList()) {
      Matcher listed = ENVI.matcher(Text.decode(header.readAll(Limits.HEADER_BYTES, "a header")));
      names =
          names.isEmpty() && listed.find()
              ? Arrays.stream(listed.group(1).split(",", -1)).map(Text::oneLine).toList()
              : names;
    }
    Map<Integer, String> legend = new TreeMap<>();
    for (int value = 0; value < names.size(); value++) {
      if (!names.get(value).matches(NO_CLASS)) {
        legend.put(value, names.get(value));
      }
    }
    return legend;
  }

  /**
   * For a map without names: the materials' names if they are numbers, or else their places as
   * dominant.tif counts them.
   */
  static Map<Integer, String> guess(
      ImageInfo image, List<String> materials, Consumer<String> notices) {
    boolean numbers = materials.stream().allMatch(name -> name.matches("-?\\d{1,9}"));
    Map<Integer, String> legend = new TreeMap<>();
    for (int j = 0; j < materials.size(); j++) {
      legend.put(numbers ? Integer.parseInt(materials.get(j)) : j + 1, materials.get(j));
    }
    if (!numbers) {
      notices.accept(
          Progress.warning(
              image.file().name()
                  + " does not name its classes, so its values are taken to be "
                  + legend.entrySet().stream()
                      .map(entry -> entry.getKey() + " for " + Text.quote(entry.getValue()))
                      .collect(Collectors.joining(", "))
                  + "; others are left out."));
    }
    return legend;
  }
}
