package io.unmix.internal.stage.extraction;

import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.method.fgnsr.Fgnsr;
import io.unmix.internal.method.fgnsr.FgnsrOptions;
import io.unmix.internal.method.h2nmf.ClusterTree;
import io.unmix.internal.method.h2nmf.Router;
import io.unmix.internal.option.Settings;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The methods that choose endmembers. */
public enum Extractor {
  FGNSR(Extractor::fgnsr),
  SPA(SuccessiveProjection::plain),
  SSPA(SuccessiveProjection::smoothed),
  VCA(RandomDirections::vca),
  SVCA(RandomDirections::smoothedVca),
  ALLS(RandomDirections::alls),
  SNPA(Snpa::extract),
  XRAY(Xray::extract),
  H2NMF(Extractor::h2nmf),
  BRASSENS(Brassens::extract),
  /** It starts from FGNSR's refined choice, which {@link Extraction} then makes typical. */
  ARCHETYPAL(Extractor::fgnsr);

  @SuppressWarnings("ImmutableEnumChecker") // A reference to a static method.
  private final Function<ExtractorInput, List<Pick>> method;

  Extractor(Function<ExtractorInput, List<Pick>> method) {
    this.method = method;
  }

  /** The endmembers; fewer than asked for if the candidates hold no more. */
  List<Pick> extract(ExtractorInput input) {
    return method.apply(input);
  }

  private static List<Pick> fgnsr(ExtractorInput input) {
    double[][] rows = input.sample().rows();
    if (rows.length > ExtractionOptions.MOST_CLUSTERS) {
      throw input.refusal(
          "FGNSR is quadratic in its candidates and takes at most %d pixels. Use %s centroids",
          ExtractionOptions.MOST_CLUSTERS, ExtractionOptions.CANDIDATES);
    }
    int rank = Subspace.of(rows, input.rank()).dimension();
    Settings settings = input.settings();
    FgnsrOptions options =
        new FgnsrOptions(
            settings.get(ExtractionOptions.FGNSR_ITERATIONS),
            settings.get(ExtractionOptions.POSTPROCESS),
            settings.find(ExtractionOptions.NOISE_LEVEL).orElse(0.0));
    return Arrays.stream(Fgnsr.select(rows, rank, options, input.seed()))
        .mapToObj(row -> new Pick(rows[row], row))
        .toList();
  }

  private static List<Pick> h2nmf(ExtractorInput input) {
    ClusterTree tree = Router.grow(input.sample().rows(), input.rank(), input.rank()).tree();
    return Preselection.representatives(input.pixels(), tree);
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return Words.of(this);
  }
}
