package io.unmix.internal.evaluation;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.csv.Records;
import io.unmix.internal.format.text.NumberStyle;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.Feature;
import io.unmix.internal.format.vector.VectorLayer;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.scene.HeapBudget;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Region;
import io.unmix.internal.zones.Outline;
import io.unmix.internal.zones.Placement;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;

/**
 * Points or polygons, each with a class or with fractions. Polygons of classes give each pixel that
 * they cover its fractions. Each point of a class is one observation. So is a feature with
 * fractions, which is compared with the mean of its pixels.
 *
 * @param truths for each feature; empty if it has none
 * @param leastCover the share of a pixel that polygons of classes must cover
 */
record VectorReference(
    VectorLayer layer,
    List<String> names,
    List<double[]> truths,
    boolean classes,
    double leastCover,
    PlotDates dates)
    implements Reference {
  /** The classes that a reference may have beyond the number of the result's materials. */
  private static final int MOST_OTHERS = 256;

  private record Touch(int line, int sample, int feature, double share) {}

  /**
   * With a field of classes, or else with fields of fractions that are named as some materials are.
   * Without any materials, those fields are the ones that add up to the whole.
   */
  static VectorReference of(
      PlotDates dates,
      Optional<String> field,
      List<String> materials,
      double leastCover,
      Consumer<Notice> notices) {
    VectorLayer layer = dates.layer();
    if (field.isPresent()) {
      List<String> labels = ClassNames.distinct(layer.column(field.get(), "--classes"), notices);
      List<String> names = labels.stream().filter(label -> !label.isEmpty()).distinct().toList();
      if (names.size() > materials.size() + MOST_OTHERS) {
        throw layer
            .file()
            .refuse(
                Text.format(
                    "its field %s has %,d different values, which is past the limit of %d more classes than the result has. Name the field of classes with --classes; its fields are: %s",
                    Text.quote(field.get()), names.size(), MOST_OTHERS, layer.listedFields()));
      }
      Map<String, double[]> truths = new HashMap<>();
      for (int own = 0; own < names.size(); own++) {
        truths.computeIfAbsent(names.get(own), name -> new double[names.size()])[own] = 1;
      }
      return new VectorReference(
          layer,
          names,
          labels.stream().map(label -> truths.getOrDefault(label, new double[0])).toList(),
          true,
          leastCover,
          dates);
    }
    int[] named = named(layer.fields(), materials);
    if (named.length == 0 && !materials.isEmpty()) {
      throw layer
          .file()
          .refuse(
              "no field is named as a material of the result is ("
                  + String.join(", ", materials)
                  + "). Name the field of classes with --classes; its fields are: "
                  + layer.listedFields());
    }
    return ofFractions(dates, candidates(layer, named), materials);
  }

  private static int[] named(List<String> fields, List<String> materials) {
    int[] places = ClassNames.places(fields, materials);
    return IntStream.range(0, places.length).filter(c -> places[c] >= 0).toArray();
  }

  /** The fields that are named as materials, and those whose numbers could be fractions. */
  private static List<String> candidates(VectorLayer layer, int[] named) {
    Map<String, Integer> balances = new HashMap<>();
    for (Feature feature : layer.features()) {
      feature
          .values()
          .forEach(
              (field, text) -> {
                double value = Records.number(text);
                if (Math.abs(value) > 0) {
                  balances.merge(field, value > 0 && value <= 100 ? 1 : -1, Integer::sum);
                } else if (value == 0 && named.length == 0) {
                  balances.putIfAbsent(field, 0);
                }
              });
    }
    List<String> fields =
        IntStream.range(0, layer.fields().size())
            .filter(
                c ->
                    Arrays.binarySearch(named, c) >= 0
                        || balances.getOrDefault(layer.fields().get(c), -1) >= 0)
            .mapToObj(layer.fields()::get)
            .toList();
    // The cells are held as texts and in four arrays, beside the products of all pairs of fields.
    new HeapBudget(layer.file(), "this table of fractions", "remove the other fields")
        .spend(fields.size() * (40L * layer.features().size() + 16L * fields.size()));
    return fields;
  }

  /** With some fields, and those that complete them to the whole. */
  private static VectorReference ofFractions(
      PlotDates dates, List<String> fields, List<String> materials) {
    VectorLayer layer = dates.layer();
    int[] named = named(fields, materials);
    List<List<String>> columns =
        fields.stream().map(name -> layer.column(name, "its fractions")).toList();
    List<double[]> rows =
        IntStream.range(0, layer.features().size())
            .mapToObj(
                i ->
                    columns.stream()
                        .mapToDouble(column -> Records.number(column.get(i)))
                        .map(value -> Double.isFinite(value) ? value : 0)
                        .toArray())
            .toList();
    Optional<ClassColumns> complete =
        named.length > 0 ? ClassColumns.completing(named, rows) : ClassColumns.among(rows);
    int[] classes = complete.map(ClassColumns::columns).orElse(named);
    if (classes.length == 0) {
      throw layer
          .file()
          .refuse(
              "its classes are not plain: they must be the only neighbouring fields that add up to 1 or to 100 in most features. Add a field for the rest of the ground, name the fields of fractions with --reference-names, or a field of classes with --classes; its fields are: "
                  + layer.listedFields());
    }
    List<double[]> truths = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      int feature = i;
      double[] truth =
          Arrays.stream(classes)
              .mapToDouble(c -> number(layer, feature, columns.get(c).get(feature)))
              .toArray();
      // Where the others add up to the whole, an empty cell is an absent class.
      truths.add(
          complete.filter(all -> all.isWhole(rows.get(feature))).isPresent()
              ? Arrays.stream(classes).mapToDouble(c -> rows.get(feature)[c]).toArray()
              : Double.isNaN(Spectra.total(truth)) ? new double[0] : truth);
    }
    return new VectorReference(
        layer, Arrays.stream(classes).mapToObj(fields::get).toList(), truths, false, 0, dates);
  }

  private static double number(VectorLayer layer, int feature, String text) {
    double value = Records.number(text);
    if (Double.isNaN(value) && !NumberStyle.missing(text)) {
      throw layer
          .file()
          .refuse(
              "feature "
                  + (feature + 1)
                  + " has the fraction "
                  + Text.quote(text)
                  + ", which is not a number");
    }
    return value;
  }

  @Override
  public int size() {
    return names.size();
  }

  @Override
  public Overlay on(ImageValues image, Consumer<Notice> notices) throws IOException {
    ImageInfo grid = image.info();
    BitSet apart = dates.apartFrom(grid, notices);
    List<Outline> outlines = Placement.of(layer, grid, notices);
    List<Touch> touches = new ArrayList<>();
    BitSet met = new BitSet();
    for (int i = 0; i < outlines.size(); i++) {
      int feature = i;
      outlines
          .get(i)
          .cover(
              (line, sample, share) -> {
                met.set(feature);
                if (truths.get(feature).length > 0
                    && !apart.get(feature)
                    && (!classes || outlines.get(feature).rings().isEmpty())) {
                  touches.add(new Touch(line, sample, feature, share));
                }
              });
    }
    Placement.report(layer, outlines.size() - met.cardinality(), "the pixels", grid, notices);
    long blank = truths.stream().filter(truth -> truth.length == 0).count();
    if (blank > 0) {
      notices.accept(
          Notice.note(
              "unlabelled-features",
              blank
                  + " feature(s) of "
                  + layer.file().name()
                  + (classes
                      ? " have no class, and are left out."
                      : " lack a fraction, and are left out. Write 0 for a class that is absent.")));
    }
    return new Overlay(
        Streams.joined(
            classes ? covered(outlines, apart, image).windows() : List.of(),
            touched(touches, image, notices).windows()));
  }

  private Overlay touched(List<Touch> touches, ImageValues image, Consumer<Notice> notices)
      throws IOException {
    touches.sort(Comparator.comparingInt(Touch::line).thenComparingInt(Touch::sample));
    List<double[]> known = new ArrayList<>();
    List<double[]> seen = new ArrayList<>();
    Map<Integer, double[]> sums = new TreeMap<>();
    double[] weights = new double[truths.size()];
    double[][] planes = new double[image.size()][1];
    try (PixelValues.Reader reader = image.open(image.info().lines())) {
      for (Touch touch : touches) {
        reader.read(touch.line, touch.sample, 1, planes);
        double[] values = Spectra.column(planes, 0);
        if (Double.isNaN(values[0])) {
          continue;
        }
        weights[touch.feature] += touch.share;
        if (classes) {
          known.add(truths.get(touch.feature));
          seen.add(values);
        } else {
          double[] sum = sums.computeIfAbsent(touch.feature, key -> new double[values.length]);
          Spectra.addScaled(sum, touch.share, values);
        }
      }
    }
    long hidden =
        touches.stream().map(Touch::feature).distinct().filter(own -> weights[own] == 0).count();
    if (hidden > 0) {
      notices.accept(
          Notice.note(
              "features-on-invalid",
              hidden
                  + " feature(s) of "
                  + layer.file().name()
                  + " lie on invalid pixels, and are left out."));
    }
    sums.forEach(
        (feature, sum) -> {
          known.add(truths.get(feature));
          seen.add(Spectra.scaled(sum, 1 / weights[feature]));
        });
    return Overlay.ofRows(known, seen);
  }

  /** The polygons of a class are joined first, so that ground under two of them counts once. */
  private Overlay covered(List<Outline> outlines, BitSet apart, ImageValues image) {
    ImageInfo grid = image.info();
    Map<Integer, List<Outline>> byClass = new TreeMap<>();
    Envelope extent = new Envelope();
    for (int i = 0; i < outlines.size(); i++) {
      Region box = outlines.get(i).box();
      if (truths.get(i).length > 0 && !apart.get(i) && !outlines.get(i).rings().isEmpty()) {
        byClass
            .computeIfAbsent(Spectra.argmax(truths.get(i)), own -> new ArrayList<>())
            .add(outlines.get(i));
        extent.expandToInclude(box.sample(), box.line());
        extent.expandToInclude(box.sample() + box.samples(), box.line() + box.lines());
      }
    }
    CoverGrid cover = new CoverGrid(CoverGrid.box(extent, grid), size(), leastCover, layer.file());
    byClass.forEach(
        (own, parts) -> {
          double[] truth = new double[size()];
          truth[own] = 1;
          Outline.union(parts, grid.lines(), grid.samples())
              .cover((line, sample, share) -> cover.add(line, sample, share, truth));
        });
    return cover.on(image);
  }
}
