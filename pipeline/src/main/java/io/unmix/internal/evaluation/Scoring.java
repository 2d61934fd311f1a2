package io.unmix.internal.evaluation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.json.Json;
import io.unmix.internal.recipe.ClassNames;
import io.unmix.internal.report.AccuracyPage;
import io.unmix.internal.result.EvaluationPage;
import io.unmix.internal.result.StoredModel;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.stage.abundance.Score;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.OutageException;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.zones.AreaEstimate;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Scores a result's fractions against a reference, which is paired with it by place and by name.
 */
record Scoring(Location directory, Summary summary, Raster maps, Consumer<Notice> notices) {
  private static final int PLOTTED_PLACES = 1500;

  JsonNode against(ReferenceFile source, boolean random) throws IOException {
    List<String> materials = summary.materials();
    Location file = source.source().file();
    KnownFractions known = new KnownFractions(source, maps, materials, notices);
    int[] columns = known.columns();
    int[] columnOf = columnsOfMaterials(known.names());
    int[][] bands = new int[columns.length][];
    List<String> names = new ArrayList<>();
    for (int c = 0; c < columns.length; c++) {
      int column = columns[c];
      bands[c] = IntStream.range(0, columnOf.length).filter(j -> columnOf[j] == column).toArray();
      names.add(bands[c].length == 0 ? known.names().get(column) : materials.get(bands[c][0]));
    }
    tell(known, columnOf, file);
    PlaceSample points = new PlaceSample(PLOTTED_PLACES);
    List<Score> scores =
        known.gather(known.unitOfImage(), () -> new Scores(bands, points)).byClass();
    List<AreaEstimate> areas =
        random
            ? new RandomSample(directory, summary, maps, names, bands, notices)
                .areas(known, source.source(), scores.get(0).count())
            : List.of();
    writePage(new AccuracyPage(file.name(), names, scores, points.rows(), areas));
    ObjectNode figures = figures(names, scores);
    return random ? figures.set("areas", Json.tree(areas)) : figures;
  }

  /** By material, its column. Spectra that had one name, and were numbered, share theirs. */
  private int[] columnsOfMaterials(List<String> columns) {
    List<String> materials = summary.materials();
    int[] places = ClassNames.places(materials, columns);
    for (int j = 0; j < places.length; j++) {
      int first = materials.indexOf(materials.get(j).replaceFirst("_\\d+$", ""));
      places[j] = places[j] < 0 && first >= 0 ? places[first] : places[j];
    }
    return places;
  }

  /** Says where the two sides do not correspond. */
  private void tell(KnownFractions known, int[] columnOf, Location file) {
    if (!known.unitOfImage().fractions()) {
      notices.accept(
          Notice.note(
              "not-fractions",
              "The result's abundances are not fractions, and are scored as they are."));
    }
    int[] columns = known.columns();
    String lacking =
        KnownFractions.quoted(
            Arrays.stream(columns)
                .filter(c -> Arrays.stream(columnOf).noneMatch(own -> own == c))
                .mapToObj(known.names()::get));
    if (!lacking.isEmpty()) {
      notices.accept(
          Notice.note(
              "class-not-mapped",
              "The result has no material for " + lacking + ", which is scored as 0 everywhere."));
    }
    String unscored =
        KnownFractions.quoted(
            Stream.concat(
                IntStream.range(0, columnOf.length)
                    .filter(j -> columnOf[j] < 0)
                    .mapToObj(summary.materials()::get),
                IntStream.range(0, known.names().size())
                    .filter(c -> Arrays.binarySearch(columns, c) < 0)
                    .mapToObj(known.names()::get)));
    if (!unscored.isEmpty()) {
      notices.accept(
          Notice.note(
              "class-not-in-reference",
              file.name() + " has no fractions of " + unscored + ", so that is not scored."));
    }
  }

  private void writePage(AccuracyPage scores) {
    Location page = directory.child(EvaluationPage.FILE);
    boolean written;
    try {
      Map<String, String> colours = StoredModel.coloursIn(directory);
      written =
          EvaluationPage.write(
              directory, scores.html(directory.name(), summary.materials(), colours));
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

  private static ObjectNode figures(List<String> names, List<Score> scores) {
    ObjectNode figures =
        Json.object()
            .put("pixels", scores.get(0).count())
            .put("rmse", Score.pooled(scores, Score::rmse))
            .put("constantRmse", Score.pooled(scores, Score::constantRmse));
    ArrayNode rows = figures.putArray("materials");
    for (int c = 0; c < scores.size(); c++) {
      Score score = scores.get(c);
      rows.addObject()
          .put("name", names.get(c))
          .put("rmse", score.rmse())
          .put("constantRmse", score.constantRmse())
          .put("bias", score.bias())
          .put("r2", Double.isFinite(score.r2()) ? Double.valueOf(score.r2()) : null);
    }
    return figures;
  }
}
