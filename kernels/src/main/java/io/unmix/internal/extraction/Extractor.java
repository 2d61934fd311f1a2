package io.unmix.internal.extraction;

import io.unmix.internal.clustering.ClusterTree;
import io.unmix.internal.clustering.Router;
import io.unmix.internal.endmembers.Fgnsr;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.linalg.Subspace;
import io.unmix.internal.passes.Words;
import java.util.List;
import java.util.function.Function;

/** The methods that choose endmembers, each with the flags that tune it. */
public enum Extractor {
  FGNSR(Extractor::fgnsr, "--fgnsr-iterations", "--postprocess", "--noise-level"),
  SPA(SuccessiveProjection::plain),
  SSPA(SuccessiveProjection::smoothed, "--smoothing", "--aggregation"),
  VCA(RandomDirections::vca, "--trials"),
  SVCA(RandomDirections::smoothedVca, "--smoothing", "--aggregation", "--trials"),
  ALLS(RandomDirections::alls, "--smoothing", "--trials"),
  SNPA(Snpa::extract),
  XRAY(Xray::extract),
  H2NMF(Extractor::h2nmf),
  BRASSENS(Brassens::extract, "--pixel-materials", "--noise-level");

  @SuppressWarnings("ImmutableEnumChecker") // A reference to a static method.
  private final Function<Task, List<double[]>> method;

  @SuppressWarnings("ImmutableEnumChecker") // Made by List.of.
  private final List<String> flags;

  Extractor(Function<Task, List<double[]>> method, String... flags) {
    this.method = method;
    this.flags = List.of(flags);
  }

  /** The endmembers; fewer than asked for if the candidates hold no more. */
  List<double[]> extract(Task task) {
    return method.apply(task);
  }

  boolean takes(String flag) {
    return flags.contains(flag);
  }

  private static List<double[]> fgnsr(Task task) {
    double[][] rows = task.sample().rows();
    if (rows.length > ExtractionOptions.MOST_CLUSTERS) {
      throw task.pixels()
          .refuse(
              "FGNSR is quadratic in its candidates and takes at most "
                  + ExtractionOptions.MOST_CLUSTERS
                  + " pixels. Use --candidates centroids");
    }
    int rank = Subspace.of(rows, task.rank()).dimension();
    return List.of(
        Spectra.select(rows, Fgnsr.select(rows, rank, task.tuning().fgnsr(), task.seed())));
  }

  private static List<double[]> h2nmf(Task task) {
    ClusterTree tree = Router.grow(task.sample().rows(), task.rank(), task.rank()).tree();
    return List.of(
        Preselection.pixels(task.pixels(), new Router(tree, Double.POSITIVE_INFINITY)).spectra());
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return Words.of(this);
  }
}
