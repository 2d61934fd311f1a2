package io.unmix.internal.evaluation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.job.StoredModel;
import io.unmix.internal.json.Json;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.report.Colours;
import io.unmix.internal.report.Score;
import io.unmix.internal.result.EvaluationPage;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.OutageException;
import io.unmix.internal.text.Words;
import java.io.IOException;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Scores a result's fractions against a reference, which is paired with it by place and by name.
 */
final class Accuracy {
  /** Of the places, at most this share may be left out for values far above the whole. */
  private static final double FEW = 0.1;

  private final Location directory;
  private final List<String> materials;
  private final Raster maps;
  private final Optional<Double> leastCover;
  private final Consumer<Notice> notices;

  Accuracy(
      Location directory,
      List<String> materials,
      Raster maps,
      Optional<Double> leastCover,
      Consumer<Notice> notices) {
    this.directory = directory;
    this.materials = materials;
    this.maps = maps;
    this.leastCover = leastCover;
    this.notices = notices;
  }

  /** One class of the reference, and the materials that add up to it. */
  private record Scored(int column, int[] materials, Score score) {
    void add(double scale, double[] truth, double[] mapped) {
      double sum = 0;
      for (int material : materials) {
        sum += mapped[material];
      }
      score.add(scale * truth[column], sum);
    }
  }

  JsonNode against(VectorFile source, Optional<String> field, String variable, List<String> names)
      throws IOException {
    Location file = source.file();
    Reference reference = open(source, field, variable, names);
    int[] named = named(reference, file);
    ReferenceSurvey survey = new ReferenceSurvey(reference.size());
    try (MapLines lines = new MapLines(maps)) {
      reference.pair(lines, survey);
    }
    if (survey.places() == 0) {
      throw file.refuse(
          "it covers no valid pixel of the result. Check its georeference; polygons must cover whole pixels, unless --min-cover allows less");
    }
    if (!survey.mapsFractions()) {
      notices.accept(
          Notice.note(
              "not-fractions",
              "The result's abundances are not fractions, and are scored as they are."));
    }
    Optional<ClassColumns> complete = ClassColumns.completing(named, survey.sample());
    int[] classes =
        Arrays.stream(
                complete
                    .map(all -> all.withRareOnes(survey.sample()))
                    .orElseGet(() -> IntStream.range(0, reference.size()).toArray()))
            .filter(c -> survey.occurs(c) || Arrays.binarySearch(named, c) >= 0)
            .toArray();
    List<Scored> scored = Arrays.stream(classes).mapToObj(c -> scored(reference, c)).toList();
    tell(reference, scored, file);
    boolean listsAll =
        complete.isPresent() && classes.length > 1 && reference.size() >= materials.size();
    double least =
        reference instanceof VectorReference
            ? 0
            : leastCover.orElse(listsAll ? CoverGrid.COVERED : 0);
    score(reference, survey, scored, least, file);
    List<Score> scores = scored.stream().map(Scored::score).toList();
    writePage(file, scores);
    return figures(scores);
  }

  private void score(
      Reference reference,
      ReferenceSurvey survey,
      List<Scored> classes,
      double least,
      Location file)
      throws IOException {
    double scale = survey.scale(classes.stream().mapToInt(Scored::column).toArray(), file);
    double most = survey.holdsFractions(scale) ? ReferenceSurvey.MOST : Double.POSITIVE_INFINITY;
    DoubleSummaryStatistics excess = new DoubleSummaryStatistics();
    try (MapLines lines = new MapLines(maps)) {
      reference.pair(
          lines,
          (truth, mapped) -> {
            double sum = 0;
            double largest = 0;
            for (Scored own : classes) {
              sum += truth[own.column];
              largest = Math.max(largest, truth[own.column]);
            }
            if (scale * largest > most) {
              excess.accept(largest);
            } else if (least == 0 || scale * sum >= least - 1e-6) {
              classes.forEach(own -> own.add(scale, truth, mapped));
            }
          });
    }
    long count = classes.get(0).score.count();
    if ((double) excess.getCount() > Math.max(count == 0 ? 0 : 1, FEW * (double) survey.places())) {
      throw ReferenceSurvey.neither(excess.getMax(), file);
    }
    if (count == 0) {
      throw file.refuse("its fractions add up to less than --min-cover in every pixel");
    }
    if (excess.getCount() > 0) {
      notices.accept(
          Notice.note(
              "over-the-whole",
              Text.format(
                  "Leaving out the %,d place(s) at which %s gives a class far over 100%%, up to %.0f%%.",
                  excess.getCount(), file.name(), 100 * scale * excess.getMax())));
    }
    long partial = survey.places() - count - excess.getCount();
    if (partial > 0) {
      notices.accept(
          Notice.note(
              "partly-covered",
              Text.format(
                  "Leaving out the %,d pixels in which the fractions of %s add up to less than %s; --min-cover 0 keeps them.",
                  partial, file.name(), least)));
    }
  }

  private Reference open(
      VectorFile source, Optional<String> field, String variable, List<String> names)
      throws IOException {
    Location file = source.file();
    if (source.hasCoordinates()) {
      if (!names.isEmpty()) {
        throw file.refuse("--reference-names is for an image, and this is none. Leave it out");
      }
      return VectorReference.of(
          source.read(new VectorFile.Wanted(field.orElse(""), true), notices),
          field,
          materials,
          leastCover.orElse(CoverGrid.COVERED),
          notices);
    }
    if (field.isPresent()) {
      throw file.refuse(
          "--classes names a field of points or polygons, and this is neither. Leave it out");
    }
    Raster image =
        AbundanceErrors.folded(
            maps.info(),
            Formats.openImage(file, new ReadOptions(variable, "", materials.size(), notices)));
    Optional<ClassLegend> legend = ClassLegend.of(image, names, materials);
    if (legend.isPresent()) {
      return RasterReference.ofClasses(image, legend.get(), notices);
    }
    Reference reference = RasterReference.ofFractions(image, names, notices);
    return reference.names().isEmpty() && reference.size() == 1 && materials.size() == 1
        ? RasterReference.ofFractions(image, materials, notices)
        : reference;
  }

  /** The reference's columns that are named as materials are. */
  private int[] named(Reference reference, Location file) {
    List<String> names = reference.names();
    if (names.isEmpty()) {
      throw file.refuse(
          "it does not say what its classes are. Name them with --reference-names, in the order of its bands, or of its values from 1. The result's materials are "
              + quoted(materials.stream()));
    }
    int[] places = Reference.places(names, materials);
    int[] named = IntStream.range(0, places.length).filter(c -> places[c] >= 0).toArray();
    if (named.length == 0) {
      throw file.refuse(
          "none of its classes, "
              + quoted(names.stream())
              + ", is named as a material of the result is: "
              + quoted(materials.stream())
              + ". Rename them, or pair found materials by their spectra with --reference-endmembers");
    }
    if (Arrays.stream(named).map(c -> places[c]).distinct().count() < named.length) {
      throw file.refuse("two of its bands name the same class: " + quoted(names.stream()));
    }
    return named;
  }

  /** By material, its column. Spectra that had one name, and were numbered, share theirs. */
  private int[] columns(Reference reference) {
    int[] places = Reference.places(materials, reference.names());
    for (int j = 0; j < places.length; j++) {
      int first = materials.indexOf(materials.get(j).replaceFirst("_\\d+$", ""));
      places[j] = places[j] < 0 && first >= 0 ? places[first] : places[j];
    }
    return places;
  }

  private Scored scored(Reference reference, int column) {
    int[] places = columns(reference);
    int[] own = IntStream.range(0, places.length).filter(j -> places[j] == column).toArray();
    return new Scored(
        column,
        own,
        new Score(own.length == 0 ? reference.names().get(column) : materials.get(own[0])));
  }

  private void tell(Reference reference, List<Scored> scored, Location file) {
    String lacking =
        quoted(
            scored.stream().filter(own -> own.materials.length == 0).map(own -> own.score.name()));
    if (!lacking.isEmpty()) {
      notices.accept(
          Notice.note(
              "class-not-mapped",
              "The result has no material for " + lacking + ", which is scored as 0 everywhere."));
    }
    int[] places = columns(reference);
    String unscored =
        quoted(
            Stream.concat(
                IntStream.range(0, places.length)
                    .filter(j -> places[j] < 0)
                    .mapToObj(materials::get),
                IntStream.range(0, reference.size())
                    .filter(c -> scored.stream().noneMatch(own -> own.column == c))
                    .mapToObj(reference.names()::get)));
    if (!unscored.isEmpty()) {
      notices.accept(
          Notice.note(
              "class-not-in-reference",
              file.name() + " has no fractions of " + unscored + ", so that is not scored."));
    }
  }

  private static String quoted(Stream<String> names) {
    return Words.listed(names.map(Text::quote).toList(), 20);
  }

  private void writePage(Location reference, List<Score> scores) {
    Location page = directory.child(EvaluationPage.FILE);
    boolean written;
    try {
      List<String> names =
          Stream.concat(materials.stream(), scores.stream().map(Score::name)).distinct().toList();
      int[] colours = Colours.of(names, StoredModel.read(directory).model().colours());
      written =
          EvaluationPage.write(
              directory,
              Score.page(
                  directory.name(),
                  Text.format(
                      "Against %s, at %,d places.", reference.name(), scores.get(0).count()),
                  scores,
                  scores.stream()
                      .mapToInt(score -> colours[names.indexOf(score.name())])
                      .toArray()));
    } catch (IOException | OutageException e) {
      written = false;
    }
    notices.accept(
        written
            ? Notice.note("plots", "The scatter plots are in " + page + ".")
            : Notice.note(
                "no-plots",
                "There are no scatter plots, since "
                    + page
                    + " cannot be written, or is not a page of Unmix's."));
  }

  private static JsonNode figures(List<Score> scores) {
    ToDoubleFunction<ToDoubleFunction<Score>> pooled =
        error ->
            Spectra.norm(scores.stream().mapToDouble(error).toArray()) / Math.sqrt(scores.size());
    ObjectNode figures =
        Json.object()
            .put("pixels", scores.get(0).count())
            .put("rmse", pooled.applyAsDouble(Score::rmse))
            .put("constantRmse", pooled.applyAsDouble(Score::constantRmse));
    ArrayNode rows = figures.putArray("materials");
    for (Score score : scores) {
      rows.addObject()
          .put("name", score.name())
          .put("rmse", score.rmse())
          .put("constantRmse", score.constantRmse())
          .put("bias", score.bias())
          .put("r2", Double.isFinite(score.r2()) ? Double.valueOf(score.r2()) : null);
    }
    return figures;
  }
}
