package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.sidecar.Xml;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.passes.Words;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The names that the values of a map of classes stand for.
 *
 * @param guessed whether the map is only taken to count the result's materials
 */
record ClassLegend(Map<Integer, String> names, boolean guessed) {
  private static final Pattern ENVI = Pattern.compile("(?im)^\\s*class names\\s*=\\s*\\{([^}]*)");
  private static final String NO_CLASS = "(?i)|unclassified|no.?data|unlabell?ed";

  /** GDAL's codes for the type of a column of an attribute table, and for its use. */
  private static final String TEXT = "2";

  private static final String NAME = "2";
  private static final String VALUE = "5";

  /** That in GDAL's file beside the image or in an ENVI header, if there is one. */
  static Optional<ClassLegend> of(ImageInfo image) throws IOException {
    Map<Integer, String> names = new TreeMap<>();
    Location beside = image.file().parent().child(image.file().name() + ".aux.xml");
    if (beside.isFile() && beside.length() > 0) {
      Xml root = Xml.read(beside);
      root.descendant("GDALRasterAttributeTable").ifPresent(table -> addRows(table, names));
      root.descendant("CategoryNames")
          .ifPresent(
              all -> addCounted(all.children("Category").stream().map(Xml::text).toList(), names));
    }
    for (Location header :
        image.files().stream().filter(file -> file.name().matches("(?i).*\\.hdr")).toList()) {
      Matcher listed = ENVI.matcher(Text.decode(header.readAll(Limits.HEADER_BYTES, "a header")));
      if (names.isEmpty() && listed.find()) {
        addCounted(
            Arrays.stream(listed.group(1).split(",", -1)).map(Text::oneLine).toList(), names);
      }
    }
    names.values().removeIf(name -> name.matches(NO_CLASS));
    return names.isEmpty() ? Optional.empty() : Optional.of(new ClassLegend(names, false));
  }

  private static void addCounted(List<String> listed, Map<Integer, String> names) {
    for (int value = 0; value < listed.size(); value++) {
      names.putIfAbsent(value, listed.get(value));
    }
  }

  /** A table without a column of values has a row for each, from 0. */
  private static void addRows(Xml table, Map<Integer, String> names) {
    List<Xml> columns = table.children("FieldDefn");
    List<String> uses = columns.stream().map(column -> column.text("Usage")).toList();
    int name =
        uses.contains(NAME)
            ? uses.indexOf(NAME)
            : columns.stream().map(column -> column.text("Type")).toList().indexOf(TEXT);
    int value =
        uses.contains(VALUE)
            ? uses.indexOf(VALUE)
            : columns.stream()
                .map(column -> Reference.key(column.text("Name")))
                .toList()
                .indexOf("value");
    for (Xml row : table.children("Row")) {
      List<Xml> cells = row.children("F");
      if (name >= 0 && cells.size() == columns.size()) {
        double number =
            NumberStyle.POINT.parse(value < 0 ? row.attribute("index") : cells.get(value).text());
        if (number == (int) number) {
          names.put((int) number, cells.get(name).text());
        }
      }
    }
  }

  /**
   * For a map without names: the materials' names if they are numbers, or else their places as
   * dominant.tif counts them.
   */
  static ClassLegend guess(ImageInfo image, List<String> materials, Consumer<Notice> notices) {
    boolean numbers = materials.stream().allMatch(name -> name.matches("-?\\d{1,9}"));
    Map<Integer, String> names = new TreeMap<>();
    for (int j = 0; j < materials.size(); j++) {
      names.put(numbers ? Integer.parseInt(materials.get(j)) : j + 1, materials.get(j));
    }
    notices.accept(
        numbers
            ? Notice.note(
                "paired-by-number",
                "The values of "
                    + image.file().name()
                    + " are paired with the materials of those numbers; others are left out.")
            : Notice.warning(
                "paired-by-order",
                image.file().name()
                    + " does not name its classes, so its values are taken to be "
                    + names.entrySet().stream()
                        .map(entry -> entry.getKey() + " for " + Text.quote(entry.getValue()))
                        .collect(Collectors.joining(", "))
                    + "."));
    return new ClassLegend(names, !numbers);
  }

  /** Empty for a value without a class. Refuses one that shows the map to be something else. */
  String nameOf(double value, Location file) {
    if (value != Math.rint(value) || (guessed && value != 0 && !names.containsKey((int) value))) {
      throw file.refuse(
          "it holds the value "
              + Words.rounded(value, 6)
              + ", which stands for no class. If it holds fractions, name its band as a material of the result. If it holds classes, give them names and declare its no-data value");
    }
    return names.getOrDefault((int) value, "");
  }
}
