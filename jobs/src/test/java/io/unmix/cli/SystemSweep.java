package io.unmix.cli;

import io.unmix.error.BadInputException;
import io.unmix.internal.georef.GroundArea;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.scene.Calibration;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.SampleType;
import io.unmix.internal.storage.Location;
import io.unmix.internal.zones.Placement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Compares Unmix with what systems.py has got from PROJ, on images with pixels of 30 m. */
final class SystemSweep {
  static final String RIGHT = "right";
  static final String WRONG = "wrong";

  private static final Location FILE = SparkFlags.storage(Map.of()).resolve("layer");
  private static final double PIXEL = 30;
  private static final Pattern EASTING = Pattern.compile("(?<=\"False_Easting\",)[^,\\]]+");

  /** By question and by answer, the systems. */
  final Map<String, Map<String, List<String>>> answers = new TreeMap<>();

  SystemSweep(Path table) throws IOException {
    for (String row : Files.readAllLines(table)) {
      String[] cells = row.split("\t");
      double[] degrees = {Double.parseDouble(cells[1]), Double.parseDouble(cells[2])};
      double[] place = {Double.parseDouble(cells[3]), Double.parseDouble(cells[4])};
      double size = PIXEL / Double.parseDouble(cells[5]);
      double ground = Double.parseDouble(cells[6]) * size * size;
      String code = cells[0];
      String esri = cells[7];
      // No code has this text, so its words alone must do.
      String custom =
          EASTING
              .matcher(esri.replaceFirst("\"[^\"]*\"", "\"custom\""))
              .replaceFirst(easting -> "" + (Double.parseDouble(easting.group()) + 7000));
      double[] moved = {place[0] + (custom.contains("False_Easting") ? 7000 : 0), place[1]};
      ImageInfo coded = image(code, place, size);
      ImageInfo geographic = image("4326", degrees, PIXEL / 111_000);
      ask("place by code", code, () -> distance("4326", degrees, coded, 1));
      double narrowing = Math.cos(Math.toRadians(degrees[1]));
      ask("place by Esri's text", code, () -> distance(esri, place, geographic, narrowing));
      ask("place by a custom text", code, () -> distance(custom, moved, geographic, narrowing));
      ask("own system", code, () -> distance(esri, place, coded, 1));
      ask("area by code", code, () -> area(coded, ground));
      ask("area by Esri's text", code, () -> area(image(esri, place, size), ground));
    }
  }

  /** An image with a place in its middle. */
  private static ImageInfo image(String system, double[] centre, double size) {
    double[] transform = {centre[0] - 5 * size, size, 0, centre[1] + 5 * size, 0, -size};
    return image(MapGrid.of(transform, system), 10);
  }

  static ImageInfo image(MapGrid grid, int side) {
    return new ImageInfo(
        "",
        List.of(FILE),
        side,
        side,
        1,
        SampleType.UINT8,
        Wavelengths.NONE,
        Calibration.none(1),
        grid.georeference());
  }

  private static String distance(String system, double[] place, ImageInfo image, double width) {
    double[] pixel = new Placement(MapGrid.ofSystem(system), FILE, image).pixel(place[0], place[1]);
    double metres = PIXEL * Math.hypot(width * (pixel[0] - 5), pixel[1] - 5);
    return metres <= 15 ? RIGHT : WRONG + ":" + Math.round(metres) + " m";
  }

  private static String area(ImageInfo image, double ground) {
    return GroundArea.of(image)
        .map(area -> area.at(5, 5) / ground)
        .map(ratio -> Math.abs(ratio - 1) <= 0.005 ? RIGHT : WRONG + ":" + ratio.floatValue())
        .orElse("empty");
  }

  private void ask(String question, String code, Supplier<String> answering) {
    String answer;
    try {
      answer = answering.get();
    } catch (BadInputException e) {
      String why = e.getMessage();
      answer =
          why.contains("knows no shift")
              ? "refused, no shift"
              : why.contains("known only to") ? "refused, coarse shift" : "refused, projection";
    }
    String[] parts = answer.split(":");
    answers
        .computeIfAbsent(question, key -> new TreeMap<>())
        .computeIfAbsent(parts[0], key -> new ArrayList<>())
        .add(parts.length > 1 ? code + " (" + parts[1] + ")" : code);
  }

  /** Prints a row for each question and answer, with the systems. */
  public static void main(String[] args) throws IOException {
    new SystemSweep(Path.of(args[0]))
        .answers.forEach(
            (question, answers) ->
                answers.forEach(
                    (answer, codes) ->
                        System.out.println(
                            question + "\t" + answer + "\t" + String.join(", ", codes))));
  }
}
