package io.unmix.internal.screening;

import io.unmix.internal.linalg.Planes;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.linalg.Subspace;
import io.unmix.internal.passes.PixelBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/**
 * Finds spikes and saturation by what known spectra leave of a pixel. It starts from the products
 * that the solvers need anyway, and reads the bands only of the few pixels that fit badly.
 */
public final class SpanScreen implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_DIRECTIONS = 24;
  private static final int MOST_RUNS = 3;

  /** A direction with less of the strongest one's energy would come out of rounding errors. */
  private static final double WEAKEST = 1e-9;

  private final double[][] atoms;

  /** By direction of their span, its combination of the atoms. */
  private final double[][] weights;

  private final LoneValues spikes;
  private final boolean clips;

  private SpanScreen(
      double[][] atoms, Subspace span, Function<double[][], LoneValues> test, boolean clips) {
    this.atoms = atoms;
    this.clips = clips;
    double[] energies = span.energies();
    int kept = (int) Arrays.stream(energies).filter(e -> e > WEAKEST * energies[0]).count();
    weights = new double[kept][];
    Arrays.setAll(
        weights, i -> Spectra.scaled(Spectra.products(atoms, span.basis()[i]), 1 / energies[i]));
    spikes = test.apply(Arrays.copyOf(span.basis(), kept));
  }

  /**
   * Nothing if the bands are too few to tell.
   *
   * @param probe some pixels of the image, which show what is usual
   * @param clips whether saturation is looked for
   */
  public static Optional<SpanScreen> of(double[][] spectra, double[][] probe, boolean clips) {
    return of(spectra, basis -> LoneValues.of(basis, probe, MOST_RUNS), clips);
  }

  /** Restores one from its {@link #limits}. */
  public static Optional<SpanScreen> withLimits(
      double[][] spectra, double[] limits, boolean clips) {
    int bands = limits.length - 1;
    return of(
        spectra,
        basis -> new LoneValues(basis, Arrays.copyOf(limits, bands), limits[bands], MOST_RUNS),
        clips);
  }

  private static Optional<SpanScreen> of(
      double[][] spectra, Function<double[][], LoneValues> test, boolean clips) {
    int bands = spectra[0].length;
    if (bands < LoneValues.LEAST_BANDS) {
      return Optional.empty();
    }
    double[][] atoms = Arrays.stream(spectra).map(Spectra::unit).toArray(double[][]::new);
    return Optional.of(Subspace.of(atoms, Math.min(MOST_DIRECTIONS, bands / 2)))
        .filter(span -> span.dimension() > 0)
        .map(span -> new SpanScreen(atoms, span, test, clips));
  }

  /** What it has learned: the limit of each band's residual, and then that of a pixel's. */
  public double[] limits() {
    return DoubleStream.concat(Arrays.stream(spikes.limits()), DoubleStream.of(spikes.usual()))
        .toArray();
  }

  /** The block without its defects. */
  public PixelBlock apply(PixelBlock block) {
    return apply(block, new Defects());
  }

  PixelBlock apply(PixelBlock block, Defects met) {
    double[] energies = new double[block.pixels()];
    double[][] products = block.project(atoms, energies);
    double[] spanned =
        Planes.energies(Planes.project(weights, products, block.pixels()), block.pixels());
    PixelBlock cleaned =
        Screen.cleaned(
            block, p -> spikes.suspects(energies[p], spanned[p]), pixel -> clean(pixel, met));
    return cleaned == block ? block.projected(atoms, products, energies) : cleaned;
  }

  private boolean clean(double[] pixel, Defects met) {
    if (clips && Saturation.isPlain(pixel)) {
      met.saturated++;
      return false;
    }
    met.addRepair(spikes.mend(pixel));
    return true;
  }
}
