package io.unmix.internal.evaluation;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.array.DescribedRaster;
import io.unmix.internal.json.Json;
import io.unmix.internal.library.Alignment;
import io.unmix.internal.library.Library;
import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.model.Model;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.StoredModel;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.scene.Acquisition;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.scene.ReadOptions;
import io.unmix.internal.stage.abundance.Score;
import io.unmix.internal.storage.Location;
import io.unmix.internal.summary.Summary;
import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Compares a result directory with a reference, after the pairing with the least total angle. */
public final class Evaluation {
  private final Location directory;
  private final Summary summary;
  private final Consumer<Notice> notices;

  /** Opens a complete result. */
  public Evaluation(Location directory, Consumer<Notice> notices) throws IOException {
    this.directory = directory;
    this.notices = notices;
    StoredResult result =
        StoredResult.completeIn(directory)
            .orElseThrow(
                () ->
                    directory.refuse(
                        "this is not a complete result of Unmix. Name the --output of a finished run"));
    result.caveat().ifPresent(notices);
    summary = result.summary();
  }

  /** The figures, by reference material and on average; abundances may be null. */
  public JsonNode against(
      Library reference, @Nullable Location abundances, String variable, List<String> names)
      throws IOException {
    Model model = StoredModel.read(directory).model();
    BandSet own = model.bands().ownedBy("the result's image");
    BandSet bands =
        own.wavelengths().known() && reference.wavelengths().known()
            ? BandSet.all(
                StoredResult.ENDMEMBERS,
                own.used().length,
                new Wavelengths(
                    own.usedWavelengths().centres(), new double[0], own.wavelengths().unit()))
            : BandSet.ofUsed(own.owner(), own.total(), own.used(), Wavelengths.NONE, List.of());
    Alignment aligned = Alignment.of(bands, reference, notices);
    double[][] wanted = aligned.endmembers().spectra();
    // A class is compared by the mean of its spectra.
    Endmembers mapped = model.endmembers().mapped();
    double[][] found = Spectra.columns(mapped.spectra(), bands.placesOf(aligned.bands()));
    Matching matching = Matching.of(wanted, found);
    AbundanceErrors errors =
        abundances == null
            ? null
            : AbundanceErrors.of(
                maps(),
                abundances,
                variable,
                matching.partners(),
                aligned.endmembers().names(),
                names,
                notices);

    ObjectNode figures = Json.object();
    ArrayNode materials = figures.putArray("materials");
    DoubleSummaryStatistics mrsa = new DoubleSummaryStatistics();
    for (int i = 0; i < wanted.length; i++) {
      int partner = matching.partners()[i];
      ObjectNode row =
          materials
              .addObject()
              .put("reference", aligned.endmembers().names().get(i))
              .put("found", partner < 0 ? null : mapped.names().get(partner));
      if (partner >= 0) {
        row.put("angleDegrees", matching.angles()[i])
            .put("mrsa", Matching.mrsa(wanted[i], found[partner]));
        mrsa.accept(row.get("mrsa").asDouble());
      }
      if (errors != null) {
        row.put("abundanceRmse", errors.stored().byClass().get(i).rmse())
            .put("fractionRmse", errors.fractions().byClass().get(i).rmse());
      }
    }
    figures.put("angleDegrees", matching.meanAngle()).put("mrsa", mrsa.getAverage());
    if (errors != null) {
      figures
          .put("abundanceRmse", Score.pooled(errors.stored().byClass(), Score::rmse))
          .put("fractionRmse", Score.pooled(errors.fractions().byClass(), Score::rmse));
    }
    return figures;
  }

  /**
   * The figures of the fractions against an image, points or polygons. It also writes their page.
   *
   * @param random whether its plots are a random sample, which then corrects the areas
   */
  public JsonNode against(ReferenceFile reference, boolean random) throws IOException {
    return new Scoring(directory, summary, maps(), notices).against(reference, random);
  }

  Raster maps() {
    String name = summary.run().files().get(0);
    if (!name.startsWith(Maps.ABUNDANCES)) {
      throw directory.refuse(
          "holds endmembers only. Leave out --reference-abundances and --reference");
    }
    Raster maps = Formats.openImage(directory.child(name), ReadOptions.automatic(notices));
    String date = Objects.requireNonNullElse(summary.image().date(), "");
    return new DescribedRaster(maps.info().with(new Acquisition(date, 0, null)), maps);
  }
}
