package io.unmix.internal.stage.extraction;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.method.fgnsr.Fgnsr;
import io.unmix.internal.method.fgnsr.FgnsrOptions;
import io.unmix.internal.method.h2nmf.ClusterTree;
import io.unmix.internal.method.h2nmf.Preselection;
import io.unmix.internal.method.h2nmf.Representatives;
import io.unmix.internal.method.h2nmf.Router;
import io.unmix.internal.method.purepixel.Aggregation;
import io.unmix.internal.method.purepixel.Brassens;
import io.unmix.internal.method.purepixel.Pick;
import io.unmix.internal.method.purepixel.Snpa;
import io.unmix.internal.method.purepixel.SuccessiveProjection;
import io.unmix.internal.method.purepixel.Xray;
import io.unmix.internal.option.Settings;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The methods that choose endmembers. */
public enum Extractor {
  FGNSR(Extractor::fgnsr),
  SPA(in -> SuccessiveProjection.extract(in.pixels(), in.rank(), 1, Aggregation.MEAN)),
  SSPA(
      in -> SuccessiveProjection.extract(in.pixels(), in.rank(), in.smoothing(), in.aggregation())),
  VCA(in -> in.vca(1, false, Aggregation.MEAN)),
  SVCA(in -> in.vca(in.smoothing(), true, in.aggregation())),
  ALLS(in -> in.vca(in.smoothing(), false, Aggregation.MEAN)),
  SNPA(in -> Snpa.extract(in.pixels(), in.rank())),
  XRAY(in -> Xray.extract(in.pixels(), in.rank())),
  H2NMF(Extractor::h2nmf),
  BRASSENS(Extractor::brassens),
  /** It starts from FGNSR's refined choice, which {@link Extraction} then makes typical. */
  ARCHETYPAL(Extractor::fgnsr);

  private static final int DEFAULT_PIXEL_MATERIALS = 2;

  @SuppressWarnings("ImmutableEnumChecker") // A function without state.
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
    Representatives best = Preselection.representatives(input.pixels(), tree);
    return IntStream.range(0, tree.leaves())
        .mapToObj(leaf -> new Pick(best.pixel(leaf), best.index(leaf)))
        .filter(pick -> Spectra.norm(pick.spectrum()) > 0)
        .toList();
  }

  private static List<Pick> brassens(ExtractorInput input) {
    Settings settings = input.settings();
    int sparsity = settings.find(ExtractionOptions.PIXEL_MATERIALS).orElse(DEFAULT_PIXEL_MATERIALS);
    if (sparsity >= input.pixels().bands()) {
      throw input.refusal(
          "%s must be below the number of bands, %d, got %d",
          ExtractionOptions.PIXEL_MATERIALS, input.pixels().bands(), sparsity);
    }
    double noise = settings.find(ExtractionOptions.NOISE_LEVEL).orElse(0.0) / 100;
    Brassens.Result result =
        new Brassens(input.pixels(), input.sample().rows(), input.rank(), sparsity, noise)
            .extract()
            .orElse(null);
    if (result == null) {
      throw input.refusal(
          "%d candidates do not explain every pixel. Allow for noise with %s, raise %s, or give %s",
          Brassens.MOST_CANDIDATES,
          ExtractionOptions.NOISE_LEVEL,
          ExtractionOptions.PIXEL_MATERIALS,
          ExtractionOptions.RANK);
    }
    String kept =
        settings.message(
            "Brassens kept %d of %d candidates"
                + (result.explained() ? "." : ", which leave some pixels beyond %s."),
            result.endmembers().size(),
            result.candidates(),
            ExtractionOptions.NOISE_LEVEL);
    input.stages().notice(Notice.note("candidates-kept", kept));
    return result.endmembers();
  }

  /** The name on the command line. */
  @Override
  public String toString() {
    return Words.of(this);
  }
}
