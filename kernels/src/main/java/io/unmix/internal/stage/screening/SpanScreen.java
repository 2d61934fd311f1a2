package io.unmix.internal.stage.screening;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.math.pixels.PixelBlock;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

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
  private final Ceilings ceilings;

  private SpanScreen(
      double[][] atoms,
      Subspace span,
      Function<double[][], LoneValues> test,
      boolean clips,
      Ceilings ceilings) {
    this.atoms = atoms;
    this.ceilings = ceilings;
    this.clips = clips;
    double[] energies = span.energies();
    int kept = (int) Arrays.stream(energies).filter(e -> e > WEAKEST * energies[0]).count();
    weights = new double[kept][];
    Arrays.setAll(
        weights, i -> Spectra.scaled(Spectra.products(atoms, span.basis()[i]), 1 / energies[i]));
    spikes = test.apply(Arrays.copyOf(span.basis(), kept));
  }

  /**
   * Nothing if the spectra span no direction.
   *
   * @param probe some pixels of the image, which show what is usual
   * @param clips whether saturation is looked for
   */
  public static Optional<SpanScreen> of(double[][] spectra, double[][] probe, boolean clips) {
    return of(
        spectra,
        basis -> LoneValues.of(basis, probe, MOST_RUNS),
        clips,
        clips ? Ceilings.of(probe) : Ceilings.NONE);
  }

  /** Restores one from its {@link #limits}; nothing if they are for other bands. */
  public static Optional<SpanScreen> withLimits(
      double[][] spectra, double[] limits, boolean clips) {
    int bands = spectra[0].length;
    if (limits.length != bands + 1 && limits.length != 2 * bands + 1) {
      return Optional.empty();
    }
    return of(
        spectra,
        basis -> new LoneValues(basis, Arrays.copyOf(limits, bands), limits[bands], MOST_RUNS),
        clips,
        new Ceilings(Arrays.copyOfRange(limits, bands + 1, limits.length)));
  }

  /** Whether so many bands are too few for one pixel to show its defects. */
  public static boolean isFew(int bands) {
    return bands < LoneValues.LEAST_BANDS;
  }

  private static Optional<SpanScreen> of(
      double[][] spectra, Function<double[][], LoneValues> test, boolean clips, Ceilings ceilings) {
    int bands = spectra[0].length;
    double[][] atoms = Spectra.map(spectra, Spectra::unit);
    return Optional.of(
            Subspace.of(atoms, isFew(bands) ? bands - 1 : Math.min(MOST_DIRECTIONS, bands / 2)))
        .filter(span -> span.dimension() > 0)
        .map(span -> new SpanScreen(atoms, span, test, clips, ceilings));
  }

  /** Whether it can tell a defect without a sample's help. */
  public boolean tellsAlone() {
    return !isFew(atoms[0].length) || !ceilings.isEmpty();
  }

  /**
   * What it has learned: the limit of each band's residual, that of a pixel's, and any ceilings.
   */
  public double[] limits() {
    return Stream.of(spikes.limits(), new double[] {spikes.usual()}, ceilings.values())
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  /** The block without its defects. */
  public PixelBlock apply(PixelBlock block) {
    return apply(block, new Defects(), pixel -> false);
  }

  /** Takes a further test for saturation, which a sample has taught. */
  PixelBlock apply(PixelBlock block, Defects met, Predicate<double[]> clipped) {
    double[] energies = new double[block.pixels()];
    double[][] products = block.project(atoms, energies);
    double[] spanned =
        Planes.energies(Planes.project(weights, products, block.pixels()), block.pixels());
    PixelBlock cleaned =
        Screen.cleaned(
            block,
            p -> spikes.suspects(energies[p], spanned[p]),
            pixel -> clean(pixel, met, clipped));
    return cleaned == block ? block.projected(atoms, products, energies) : cleaned;
  }

  private boolean clean(double[] pixel, Defects met, Predicate<double[]> clipped) {
    if (clips && (Saturation.isPlain(pixel) || ceilings.reachedBy(pixel) || clipped.test(pixel))) {
      met.saturated++;
      return false;
    }
    if (!isFew(pixel.length)) {
      met.addRepair(spikes.mend(pixel));
    }
    return true;
  }
}
