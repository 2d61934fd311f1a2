package io.unmix.internal.report;

import io.unmix.internal.scene.Scene;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The figures that show a preview. */
final class MapFigures {
  private static final int MOST_COUNTED = 8;

  private final PreviewPlan plan;
  private final Layers layers;
  private final Pictures pictures;
  private final List<String> names;

  private final int[] materialColours;
  private final ScaleBar scale;
  private final boolean learned;

  /** Takes the materials to show, with their names and colours. */
  MapFigures(Preview preview, int[] shown, List<String> names, int[] colours, ScaleBar scale) {
    materialColours = colours;
    this.scale = scale;
    learned = preview.learned;
    plan = preview.plan;
    layers = new Layers(preview, shown);
    pictures = new Pictures(plan.width(), plan.height());
    this.names = names;
  }

  String overview(Scene scene, boolean hasOthers) {
    if (plan.isList()) {
      return "";
    }
    String bands =
        Arrays.stream(plan.colourBands())
            .mapToObj(
                band ->
                    scene.wavelengths().lengths()
                        ? Words.rounded(scene.wavelengths().inNanometres().centres()[band], 4)
                            + " "
                            + scene.wavelengths().inNanometres().unit()
                        : "band " + (scene.bands()[band] + 1))
            .collect(Collectors.joining(", "));
    return Html.group(
        "maps large",
        Html.figure(
                "Colour preview",
                scale.under(pictures.colour(layers.colours, "The image")),
                "Red, green, blue: " + bands + ". " + plan.caption())
            + dominant(hasOthers));
  }

  /** The maps that show how the fit went. */
  String quality() {
    return plan.isList()
        ? ""
        : Html.group(
            "maps",
            counts()
                + scaled(
                    learned ? "Unlikeness" : "Residual",
                    layers.residuals,
                    top(layers.residuals),
                    Palette.ERROR,
                    learned
                        ? "Above 1, a pixel is unlike the training pixels, and its fractions are less sure."
                        : "Root-mean-square error. Bright areas are explained worst."));
  }

  private String dominant(boolean hasOthers) {
    int[] colours =
        IntStream.rangeClosed(-1, names.size())
            .map(i -> i < 0 ? Palette.NONE : i < names.size() ? materialColours[i] : Palette.OTHER)
            .toArray();
    boolean hasEmpty =
        IntStream.range(0, layers.counts.length).anyMatch(i -> layers.counts[i] == 0);
    String legend =
        Html.chips(names, materialColours).collect(Collectors.joining())
            + (hasOthers ? Html.chip(Palette.OTHER, "others") : "")
            + (hasEmpty ? Html.chip(Palette.NONE, "none") : "");
    return Html.figure(
        "Dominant material",
        scale.under(
                pictures.classes(
                    layers.dominant, -1, colours, "The largest abundance of each pixel"))
            + Html.group("legend", legend),
        "");
  }

  private String counts() {
    int most =
        (int) Arrays.stream(CurveFigures.numbers(layers.counts)).filter(n -> n > 1).max().orElse(1);
    int top = Math.min(MOST_COUNTED, most);
    int[] colours =
        IntStream.rangeClosed(0, top)
            .map(count -> Palette.along(Palette.COUNT, (double) count / top))
            .toArray();
    List<String> labels =
        IntStream.rangeClosed(0, top)
            .mapToObj(count -> count + (count == top && most > top ? "+" : ""))
            .toList();
    return Html.figure(
        "Materials per pixel",
        scale.under(
                pictures.classes(
                    layers.counts, 0, colours, "The number of materials in each pixel"))
            + Html.legend(labels, colours),
        "");
  }

  /** A round end of the colour scale that nearly all values of each of some layers stay under. */
  static double top(float[]... layers) {
    double usual =
        Arrays.stream(layers)
            .mapToDouble(layer -> Layers.quantile(layer, 0, 0.995))
            .max()
            .orElse(0);
    return usual > 0 ? Double.parseDouble(Words.rounded(usual, 2)) : 1;
  }

  private String scaled(String title, float[] layer, double top, int[] ramp, String caption) {
    return Html.figure(
        title,
        scale.under(pictures.scaled(layer, ramp, top, title)) + Html.colourBar(ramp, top),
        caption);
  }

  String abundances() {
    if (plan.isList()) {
      return profile("Abundance", layers.abundances)
          + profile(
              learned ? "Unlikeness" : "Root-mean-square error", new float[][] {layers.residuals});
    }
    // On a scale of its own, a trace of a material would look like full cover.
    double top = top(layers.abundances);
    return Html.group(
        "maps",
        IntStream.range(0, names.size())
            .mapToObj(i -> scaled(names.get(i), layers.abundances[i], top, Palette.ABUNDANCE, ""))
            .collect(Collectors.joining()));
  }

  private String profile(String label, float[][] series) {
    double[] places =
        IntStream.range(0, series[0].length)
            .mapToDouble(i -> 1 + (double) i * plan.step())
            .toArray();
    Chart chart = new Chart("Spectrum number", label).wide();
    boolean materials = series == layers.abundances;
    for (int i = 0; i < series.length; i++) {
      chart.line(
          places,
          CurveFigures.numbers(series[i]),
          materials ? materialColours[i] : Palette.NONE,
          materials ? names.get(i) : label);
    }
    return Html.figure(label + " along the list", chart.svg(), "");
  }
}
