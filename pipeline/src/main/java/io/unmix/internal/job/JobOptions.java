package io.unmix.internal.job;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.abundance.Sparsity;
import io.unmix.internal.extraction.ExtractionOptions;
import io.unmix.internal.nmf.NmfOptions;
import io.unmix.internal.nmf.SgmOptions;
import io.unmix.internal.nmf.UnimodalOptions;
import io.unmix.internal.passes.Words;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.MapFormat;
import io.unmix.internal.result.Maps;
import io.unmix.internal.result.Summary;
import io.unmix.internal.storage.Location;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides a job's result, apart from the image.
 *
 * @param abundances how to solve for given endmembers, or null
 * @param factorization how to fit both factors, or null. With neither, it stops at the endmembers
 */
public record JobOptions(
    SceneOptions scene,
    Materials materials,
    @Nullable AbundanceOptions abundances,
    @Nullable NmfOptions factorization,
    MapFormat format) {
  /** The name of the endmembers' file in a result. */
  public static final String ENDMEMBERS = "endmembers.csv";

  /** The files of the result. */
  public List<String> files() {
    List<String> files = new ArrayList<>(writesMaps() ? Maps.files(format) : List.of());
    files.addAll(List.of(ENDMEMBERS, Report.FILE, Summary.FILE));
    return files;
  }

  boolean writesMaps() {
    return abundances != null || factorization != null;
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

      if (options.rank() == null) {
        out.put("rank", "auto");
      } else {
        out.put("rank", options.rank());
      }
      out.put("extractor", options.extractor().toString())
          .put("candidates", Words.of(Objects.requireNonNull(options.candidates())));
      out.put("clusters", options.clusters())
          .put("refine", options.refine())
          .put("seed", options.seed());
      options.tuning().given().forEach((flag, value) -> put(out, flag, value));
    }
    if (materials instanceof Materials.Drawn drawn) {
      out.put("init", "random").put("rank", drawn.rank());
    }
    if (factorization != null) {
      describe(factorization, out.put("format", format.toString()));
    }
    if (abundances != null) {
      Sparsity sparsity = abundances.sparsity();
      out.put("solver", abundances.solver().toString()).put("dense", sparsity.dense());
      out.put("maxMaterials", sparsity.maxMaterials());
      BigDecimal average = sparsity.avgMaterials();
      out.put("avgMaterials", average == null ? null : average.doubleValue());
      out.put("maxError", sparsity.maxErrorPercent()).put("nodeLimit", abundances.nodeLimit());
      out.put("sumToOne", abundances.sumToOne()).put("fractions", abundances.fractions());
      out.put("penalty", abundances.penalty());
      if (abundances.solver().iterates()) {
        out.put("solverTolerance", abundances.convergence().tolerance())
            .put("solverIterations", abundances.convergence().iterations());
      }
      out.put("format", format.toString());
    }
  }

  private static void describe(NmfOptions options, ObjectNode out) {
    if (options.method() instanceof SgmOptions sgm) {
      out.put("method", "sgm")
          .put("cost", Words.of(sgm.cost()))
          .put("step", sgm.armijo() ? "armijo" : "multiplicative")
          .put("flux", sgm.flux());
      out.put("smoothness", sgm.smoothness())
          .put("roughness", Words.of(sgm.roughness()))
          .put("sparsity", sgm.sparsity());
    } else if (options.method() instanceof UnimodalOptions unimodal) {
      out.put("method", "unimodal")
          .put("projection", unimodal.exact() ? "exact" : "apg")
          .put("multigrid", unimodal.levels());
    }
    out.put("iterations", options.iterations())
        .put("tolerance", options.tolerance())
        .put("seed", options.seed());
  }

  private static void put(ObjectNode out, String flag, Object value) {
    String name =
        Pattern.compile("-(.)")
            .matcher(flag.substring(2))
            .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    if (value instanceof Integer whole) {
      out.put(name, whole);
    } else if (value instanceof Double number) {
      out.put(name, number);
    } else {
      out.put(name, value instanceof Enum<?> word ? Words.of(word) : value.toString());
    }
  }

  private static @Nullable String orNull(String text) {
    return text.isEmpty() ? null : text;
  }
}
