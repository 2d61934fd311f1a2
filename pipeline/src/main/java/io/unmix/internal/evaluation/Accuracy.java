package io.unmix.internal.evaluation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.job.StoredModel;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.passes.Words;
import io.unmix.internal.report.Colours;
import io.unmix.internal.report.Score;
import io.unmix.internal.result.Json;
import io.unmix.internal.result.ResultDirectory;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.OutageException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Scores a result's fractions against a reference, which is paired with it by place and by name.
 */
final class Accuracy {
  /** Larger fractions than this are percentages. */
  private static final double PERCENT = 5;

  /** A reference lists all classes if this share of its places add up to one. */
  private static final double COMPLETE = 0.25;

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

  /** What a first look at the pairs finds. */
  private static final class Survey {
    long places;
    long whole;
    long wholePercent;
    long mappedWhole;
    double largest;
    double smallest;
    double largestMapped;

    void add(double[] truth, double[] mapped) {
      double sum = Spectra.total(truth);
      places++;
      whole += Math.abs(sum - 1) <= 1 - CoverGrid.COVERED ? 1 : 0;
      wholePercent += Math.abs(sum / 100 - 1) <= 1 - CoverGrid.COVERED ? 1 : 0;
      mappedWhole += Math.abs(Spectra.total(mapped) - 1) < 1e-3 ? 1 : 0;
      largest = Math.max(largest, truth[Spectra.argmax(truth)]);
      smallest = Math.min(smallest, Arrays.stream(truth).min().orElse(0));
      largestMapped = Math.max(largestMapped, mapped[Spectra.argmax(mapped)]);
    }
  }

  JsonNode against(VectorFile source, Optional<String> field, String variable) throws IOException {
    Location file = source.file();
    Reference reference = open(source, field, variable);
    int[] partners = partners(reference, file);
    Survey survey = new Survey();
    try (MapLines lines = new MapLines(maps)) {
      reference.pair(lines, survey::add);
    }
    if (survey.places == 0) {
      throw file.refuse(
          "it covers no valid pixel of the result. Check its georeference; polygons must cover whole pixels, unless --min-cover allows less");
    }
    if (survey.mappedWhole < 0.9 * (double) survey.places) {
      notices.accept(
          Notice.warning(
              "not-fractions",
              "The result's abundances are not fractions, and are scored as they are. --cover, --fractions or --sum-to-one makes them so."));
    }
    double scale = scale(survey, file);
    boolean complete =
        reference.size() > 1
            && reference.size() >= materials.size()
            && (scale == 1 ? survey.whole : survey.wholePercent)
                >= COMPLETE * (double) survey.places;
    double least =
        reference instanceof VectorReference
            ? 0
            : leastCover.orElse(complete ? CoverGrid.COVERED : 0);
    int[] paired = IntStream.range(0, partners.length).filter(i -> partners[i] >= 0).toArray();
    List<Score> scores =
        Arrays.stream(paired).mapToObj(i -> new Score(materials.get(partners[i]))).toList();
    try (MapLines lines = new MapLines(maps)) {
      reference.pair(
          lines,
          (truth, mapped) -> {
            for (int k = 0;
                k < paired.length && (least == 0 || scale * Spectra.total(truth) >= least - 1e-6);
                k++) {
              scores.get(k).add(scale * truth[paired[k]], mapped[partners[paired[k]]]);
            }
          });
    }
    long count = scores.get(0).count();
    if (count == 0) {
      throw file.refuse("its fractions add up to less than --min-cover in every pixel");
    }
    if (count < survey.places) {
      notices.accept(
          Notice.note(
              "partly-covered",
              Text.format(
                  "Leaving out the %,d pixels in which the fractions of %s add up to less than %s; --min-cover 0 keeps them.",
                  survey.places - count, file.name(), least)));
    }
    writePage(file, scores);
    return figures(scores);
  }

  private Reference open(VectorFile source, Optional<String> field, String variable)
      throws IOException {
    Location file = source.file();
    if (source.hasCoordinates()) {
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
    ImageInfo info = image.info();
    Optional<ClassLegend> legend = info.bands() == 1 ? ClassLegend.of(info) : Optional.empty();
    boolean named =
        Arrays.stream(Reference.places(info.bandNames(), materials)).anyMatch(place -> place >= 0);
    if (legend.isEmpty()
        && info.bands() == 1
        && !named
        && (info.type().integral() || materials.size() > 1)
        && !info.calibration().scaled()) {
      legend = Optional.of(ClassLegend.guess(info, materials, notices));
    }
    return legend.isEmpty()
        ? RasterReference.ofFractions(image, notices)
        : RasterReference.ofClasses(image, legend.get(), notices);
  }

  /** For each of the reference's fractions, the result's material; -1 if it has none. */
  private int[] partners(Reference reference, Location file) {
    String own = materials.stream().map(Text::quote).collect(Collectors.joining(", "));
    if (reference.names().isEmpty() && reference.size() == materials.size()) {
      notices.accept(
          Notice.warning(
              "paired-by-order",
              file.name()
                  + " does not name its bands, so they are taken to be "
                  + own
                  + ", in this order."));
      return IntStream.range(0, reference.size()).toArray();
    }
    int[] partners = Reference.places(reference.names(), materials);
    if (Arrays.stream(partners).allMatch(partner -> partner < 0)) {
      throw file.refuse(
          "none of its "
              + reference.size()
              + " classes "
              + reference.names().stream().limit(20).toList()
              + " is named as a material of the result is: "
              + own
              + ". Rename them, or pair found materials by their spectra with --reference-endmembers");
    }
    List<String> lacking =
        IntStream.range(0, partners.length)
            .filter(i -> partners[i] < 0)
            .mapToObj(i -> Text.quote(reference.names().get(i)))
            .toList();
    List<String> extra =
        IntStream.range(0, materials.size())
            .filter(j -> Arrays.stream(partners).noneMatch(partner -> partner == j))
            .mapToObj(j -> Text.quote(materials.get(j)))
            .toList();
    if (!lacking.isEmpty()) {
      notices.accept(
          Notice.warning(
              "class-not-mapped",
              "The result has no material for "
                  + String.join(", ", lacking)
                  + " of "
                  + file.name()
                  + ", so that is not scored."));
    }
    if (!extra.isEmpty()) {
      notices.accept(
          Notice.note(
              "class-not-in-reference",
              file.name()
                  + " has no class for "
                  + String.join(", ", extra)
                  + ", so that is not scored."));
    }
    return partners;
  }

  private double scale(Survey survey, Location file) {
    boolean percent = survey.largest > PERCENT && survey.largestMapped <= PERCENT;
    // A modelled reference may dip below zero, but not as far as the usual marks of missing values.
    boolean marked =
        survey.smallest == -1
            || survey.smallest < (percent ? -50 : -0.5 * Math.max(1, survey.largest));
    if (marked || (percent && survey.largest > 101)) {
      throw file.refuse(
          "it holds the value "
              + Words.rounded(marked ? survey.smallest : survey.largest, 6)
              + ", which is neither a fraction nor a percentage. Declare an image's scale or no-data value with gdal_edit, and leave a missing value of a table empty");
    }
    if (percent) {
      notices.accept(
          Notice.note(
              "percentages", "The values of " + file.name() + " are taken for percentages."));
    }
    return percent ? 0.01 : 1;
  }

  private void writePage(Location reference, List<Score> scores) {
    Location page = directory.child(ResultDirectory.EVALUATION);
    try {
      int[] colours = Colours.of(materials, StoredModel.read(directory).model().colours());
      page.write(
          Score.page(
              directory.name(),
              Text.format("Against %s, at %,d places.", reference.name(), scores.get(0).count()),
              scores,
              scores.stream()
                  .mapToInt(score -> colours[materials.indexOf(score.name())])
                  .toArray()));
      notices.accept(Notice.note("plots", "The scatter plots are in " + page + "."));
    } catch (IOException | OutageException e) {
      notices.accept(
          Notice.note(
              "no-plots", "There are no scatter plots, since " + page + " cannot be written."));
    }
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
