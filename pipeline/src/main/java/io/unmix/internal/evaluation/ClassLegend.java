package io.unmix.internal.evaluation;

import io.unmix.internal.format.sidecar.Xml;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.storage.Location;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The names that the values of a map of classes stand for.
 *
 * @param closed whether every value but 0 must have a name
 */
record ClassLegend(Map<Integer, String> names, boolean closed) implements Serializable {
  private static final Pattern ENVI = Pattern.compile("(?im)^\\s*class names\\s*=\\s*\\{([^}]*)");
  private static final String NO_CLASS = "(?i)|unclassified|no.?data|unlabell?ed";

  /** GDAL's codes for the type of a column of an attribute table, and for its use. */
  private static final String TEXT = "2";

  private static final String NAME = "2";
  private static final String VALUE = "5";

  private static final int MOST_CLASSES = 256;

  /**
   * That of an image, if it is a map of classes.
   *
   * @param given the user's names for the values from 1, or for the bands, or none
   */
  static Optional<ClassLegend> of(Raster raster, List<String> given, List<String> materials)
      throws IOException {
    ImageInfo image = raster.info();
    if (image.bands() > 1 || given.size() == 1) {
      return Optional.empty();
    }
    Map<Integer, String> names = new TreeMap<>();
    IntStream.range(0, given.size()).forEach(i -> names.put(i + 1, given.get(i)));
    if (!given.isEmpty()) {
      return Optional.of(new ClassLegend(names, true));
    }
    Optional<ClassLegend> stated = stated(image);
    boolean numbered =
        materials.stream().allMatch(name -> ClassNames.key(name).matches("-?\\d{1,9}"))
            && Arrays.stream(ClassNames.places(image.bandNames(), materials)).allMatch(j -> j < 0);
    return stated.isEmpty() && numbered ? byNumber(raster, materials) : stated;
  }

  /** For materials whose names are numbers: each value is its own name. */
  private static Optional<ClassLegend> byNumber(Raster raster, List<String> materials)
      throws IOException {
    Map<Integer, String> names = new TreeMap<>();
    ImageInfo info = raster.info();
    double[][] plane = new double[1][info.samples()];
    try (PixelValues.Reader reader = RasterValues.of(raster).open(info.lines())) {
      for (int line = 0; line < info.lines(); line++) {
        reader.read(line, 0, info.samples(), plane);
        for (double value : plane[0]) {
          if (Double.isNaN(value)) {
            continue;
          }
          if (value != (int) value || names.size() > MOST_CLASSES) {
            return Optional.empty();
          }
          names.computeIfAbsent((int) value, String::valueOf);
        }
      }
    }
    // A GIS gives 0 to the pixels that have no class.
    if (ClassNames.places(List.of("0"), materials)[0] < 0) {
      names.remove(0);
    }
    return Optional.of(new ClassLegend(names, false));
  }

  /** That in GDAL's file beside the image or in an ENVI header, if there is one. */
  private static Optional<ClassLegend> stated(ImageInfo image) throws IOException {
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
    names.values().removeIf(name -> ClassNames.visible(name).matches(NO_CLASS));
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
                .map(column -> ClassNames.key(column.text("Name")))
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

  /** Empty for a value without a class. Refuses one that shows the map to be something else. */
  String nameOf(double value, Location file) {
    if (value != Math.rint(value) || (closed && value != 0 && !names.containsKey((int) value))) {
      throw file.refuse(
          "it holds the value "
              + Words.rounded(value, 6)
              + ", which stands for no class. Give --reference-names a name for each value from 1, and declare its no-data value");
    }
    return names.getOrDefault((int) value, "");
  }
}
