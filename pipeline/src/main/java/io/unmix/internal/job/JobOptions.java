package io.unmix.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.Sparsity;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.result.MapFormat;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.Summary;
import io.unmix.internal.storage.Location;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides a job's result, apart from the image.
 *
 * @param abundances null to stop at the endmembers
 */
public record JobOptions(
    SceneOptions scene,
    Materials materials,
    @Nullable AbundanceOptions abundances,
    MapFormat format) {
  /** The name of the endmembers' file in a result. */
  public static final String ENDMEMBERS = "endmembers.csv";

  /** The files of the result. */
  public List<String> files() {
    List<String> files = new ArrayList<>(abundances == null ? List.of() : Maps.files(format));
    files.addAll(List.of(ENDMEMBERS, Summary.FILE));
    return files;
  }

  /** Writes the options under the names of their flags, in camel case. */
  void describe(ObjectNode out) {
    Location mask = scene.mask();
    out.put("variable", orNull(scene.variable()))
        .put("axes", orNull(scene.axes()))
        .put("bands", orNull(scene.bands()));
    out.put("mask", mask == null ? null : mask.toString()).put("nodata", scene.noData());
    if (materials instanceof Materials.Known known) {
      out.put("endmembers", known.library().file().toString()).put("endmemberScale", known.scale());
    } else if (materials instanceof Materials.Found found) {
      ExtractionOptions options = found.options();
      out.put("rank", options.rank()).put("extractor", lower(options.extractor()));
      out.put("clusters", options.clusters())
          .put("refine", options.refine())
          .put("seed", options.seed());
      out.put("iterations", options.fgnsr().iterations())
          .put("postprocess", lower(options.fgnsr().postprocessing()));
      out.put("noiseLevel", options.fgnsr().noisePercent());
    }
    if (abundances != null) {
      Sparsity sparsity = abundances.sparsity();
      out.put("solver", abundances.solver().toString()).put("dense", sparsity.dense());
      out.put("maxMaterials", sparsity.maxMaterials());
      BigDecimal average = sparsity.avgMaterials();
      out.put("avgMaterials", average == null ? null : average.doubleValue());
      out.put("maxError", sparsity.maxErrorPercent()).put("nodeLimit", abundances.nodeLimit());
      out.put("sumToOne", abundances.sumToOne()).put("fractions", abundances.fractions());
      out.put("format", format.toString());
    }
  }

  private static String lower(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }

  private static @Nullable String orNull(String text) {
    return text.isEmpty() ? null : text;
  }
}
