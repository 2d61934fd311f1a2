package io.unmix.cli;

import io.unmix.error.BadInputException;
import io.unmix.internal.job.JobOptions;
import io.unmix.internal.job.Materials;
import io.unmix.internal.job.SceneOptions;
import io.unmix.internal.nmf.Cost;
import io.unmix.internal.nmf.MethodOptions;
import io.unmix.internal.nmf.NmfOptions;
import io.unmix.internal.nmf.Roughness;
import io.unmix.internal.nmf.SgmOptions;
import io.unmix.internal.nmf.UnimodalOptions;
import io.unmix.internal.result.MapFormat;
import io.unmix.internal.storage.Storage;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Fits both factors. */
@Command(
    name = "nmf",
    description = "Fit spectra and abundances together, for data without pure pixels.",
    footer = {
      "%n--endmembers and the extractor's options choose the start.",
      "%nExamples:",
      "  unmix nmf scene.hdr --method sgm --rank 4 --flux --output result",
      "  unmix nmf runs.csv --method unimodal --rank 5 --output result"
    })
final class NmfCommand extends ImageCommand {
  private static final int DEFAULT_LEVELS = 2;

  private enum Method {
    SGM,
    UNIMODAL
  }

  private enum Start {
    ENDMEMBERS,
    RANDOM
  }

  private enum Step {
    ARMIJO,
    MULTIPLICATIVE
  }

  private enum Projection {
    EXACT,
    APG
  }

  @Option(
      names = "--method",
      paramLabel = "NAME",
      required = true,
      order = 5,
      description = "sgm (split gradient), or unimodal for spectra with one peak each.")
  private Method method;

  @Option(
      names = "--format",
      paramLabel = "NAME",
      order = 6,
      description = "The format of the abundances: ${COMPLETION-CANDIDATES} (default: envi).")
  private MapFormat format = MapFormat.ENVI;

  @Option(
      names = "--init",
      paramLabel = "NAME",
      order = 7,
      description = "Start from the extractor's endmembers (default) or at random.")
  private Start start = Start.ENDMEMBERS;

  @Option(
      names = "--iterations",
      paramLabel = "N",
      order = 20,
      description =
          "The most iterations (default: 5000, or 100 after a large image's start on its centroids).")
  private @Nullable Integer iterations;

  @Option(
      names = "--tolerance",
      paramLabel = "T",
      order = 21,
      description =
          "Stop once an iteration changes the cost by less than this share; 0 never does (default: 1e-6).")
  private double tolerance = NmfOptions.DEFAULT_TOLERANCE;

  @Option(
      names = "--cost",
      paramLabel = "NAME",
      order = 30,
      description = "sgm: frobenius (default) or kl.")
  private Cost cost = SgmOptions.DEFAULT.cost();

  @Option(
      names = "--step",
      paramLabel = "NAME",
      order = 31,
      description = "sgm: armijo (default), which never raises the cost, or multiplicative.")
  private Step step = Step.ARMIJO;

  @Option(
      names = "--flux",
      order = 32,
      description =
          "sgm: each spectrum adds up to one, and each pixel's abundances to the sum of its bands.")
  private boolean flux;

  @Option(
      names = "--smoothness",
      paramLabel = "W",
      order = 33,
      description = "sgm: the weight of the spectra's roughness; try 1.")
  private double smoothness;

  @Option(
      names = "--roughness",
      paramLabel = "NAME",
      order = 34,
      description = "sgm: measure it from a constant, or by first or second (default) differences.")
  private Roughness roughness = SgmOptions.DEFAULT.roughness();

  @Option(
      names = "--sparsity",
      paramLabel = "W",
      order = 35,
      description = "sgm: the weight of Hoyer's penalty on the abundances; try 0.01.")
  private double sparsity;

  @Option(
      names = "--projection",
      paramLabel = "NAME",
      order = 40,
      description = "unimodal: exact regression (default), or apg with a search for the peak.")
  private Projection projection = Projection.EXACT;

  @Option(
      names = "--multigrid",
      paramLabel = "N",
      order = 41,
      description = "unimodal: the levels of apg's search; 0 is brute force (default: 2).")
  private @Nullable Integer levels;

  @Mixin private LibraryFlags library;

  @Override
  JobOptions options(SceneOptions scene, Storage storage, Console console) {
    NmfOptions options =
        new NmfOptions(
            method == Method.SGM ? splitGradient() : unimodal(),
            iterations,
            tolerance,
            extraction.seed);
    Materials materials =
        start == Start.RANDOM
            ? random()
            : library
                .read(this, storage, console)
                .orElseGet(() -> new Materials.Found(extraction.options(null)));
    return new JobOptions(scene, materials, null, options, format);
  }

  private Materials random() {
    refuse(
        Stream.concat(Stream.of("--endmembers"), ExtractionFlags.NAMES.stream().skip(1)).toList(),
        "chooses a start, and so does --init random. Use one or the other");
    Integer rank = extraction.options(null).rank();
    if (rank == null) {
      throw new BadInputException("--init random needs the number of materials. Give --rank");
    }
    return new Materials.Drawn(rank);
  }

  private MethodOptions splitGradient() {
    refuse(List.of("--projection", "--multigrid"), "is an option of --method unimodal");
    if (smoothness == 0) {
      refuse(List.of("--roughness"), "needs a --smoothness above 0");
    }
    return new SgmOptions(cost, step == Step.ARMIJO, flux, smoothness, roughness, sparsity);
  }

  private MethodOptions unimodal() {
    refuse(
        List.of("--cost", "--step", "--flux", "--smoothness", "--roughness", "--sparsity"),
        "is an option of --method sgm");
    boolean exact = projection == Projection.EXACT;
    return new UnimodalOptions(exact, levels != null ? levels : exact ? 0 : DEFAULT_LEVELS);
  }
}
