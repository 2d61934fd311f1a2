package io.unmix.internal.method.choice;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spa;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.math.linalg.Whitening;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Seeks the spectra whose span leaves the least of a sample, in units of its noise. That is the
 * most likely set if the scene truly mixes the library's spectra, and it can tell apart spectra
 * that no single pixel can. It starts, as MUSIC-CSR does (Iordache, Bioucas-Dias, Plaza and Somers,
 * MUSIC-CSR: Hyperspectral Unmixing via Multiple Signal Classification and Collaborative Sparse
 * Regression), from those nearest to the signal subspace.
 *
 * <p>Where the continuum differs from pixel to pixel, a spectrum spans several atoms: itself times
 * each of some smooth shapes.
 */
public final class SpanExchange extends Exchange {
  /** No band is trusted beyond this share of the pixels' brightness. */
  private static final double LEAST_NOISE = 1e-3;

  /** A direction of noise holds about 1. Much less means that the noise is only that floor. */
  private static final double LEAST_LEFT = 0.8;

  private static final int MOST_BANDS = 500;
  private static final double DEPENDENT = 1e-9;

  /** What is left may rise this far above the edge of white noise, and the scene be explained. */
  private static final double LEFTOVER = 1.3;

  /** The most directions that the estimate of the rank may have missed, and be corrected. */
  private static final int MISSED = 4;

  private final int pixels;

  /** The atoms of each spectrum. */
  private final int width;

  /** The whitened library, spectrum after spectrum. The atoms of one are orthonormal. */
  private final double[][] atoms;

  /** The mean of the whitened pixels' outer products. */
  private final double[][] moments;

  private final double[][] stretched;

  /** By atom, then atom of the same spectrum: their product through the moments. */
  private final double[][] strengths;

  private final Map<Integer, double[][]> rows = new HashMap<>();

  /** Takes the shapes, of which the first is flat. */
  public SpanExchange(double[][] sample, double[][] library, double[][] shapes) {
    width = shapes.length;
    pixels = sample.length;
    int stride = (sample[0].length - 1) / MOST_BANDS + 1;
    int[] bands = IntStream.range(0, sample[0].length).filter(band -> band % stride == 0).toArray();
    moments = Products.scatter(stride == 1 ? sample : Spectra.columns(sample, bands));
    double energy = Arrays.stream(Spectra.diagonal(moments)).average().orElseThrow();
    double[] noise = Spectra.filled(bands.length, LEAST_NOISE * Math.sqrt(energy / pixels));
    if (pixels >= 2 * bands.length
        && bands.length > 1
        && IntStream.range(0, bands.length).allMatch(band -> moments[band][band] > 0)) {
      double[] measured = Whitening.of(moments, pixels, 1).noise();
      Arrays.setAll(noise, band -> Math.max(noise[band], measured[band]));
    }
    for (int band = 0; band < bands.length; band++) {
      moments[band] = Spectra.scaled(over(moments[band], noise), 1 / (noise[band] * pixels));
    }
    atoms =
        Arrays.stream(Spectra.columns(library, bands))
            .flatMap(spectrum -> atomsOf(over(spectrum, noise), Spectra.columns(shapes, bands)))
            .toArray(double[][]::new);
    stretched = Products.pairwise(atoms, moments);
    strengths =
        IntStream.range(0, atoms.length)
            .mapToObj(
                j ->
                    Spectra.products(
                        Arrays.copyOfRange(atoms, j - j % width, j - j % width + width),
                        stretched[j]))
            .toArray(double[][]::new);
  }

  private static Stream<double[]> atomsOf(double[] spectrum, double[][] shapes) {
    return Spa.basis(
        Spectra.map(
            shapes,
            shape ->
                IntStream.range(0, shape.length)
                    .mapToDouble(band -> shape[band] * spectrum[band])
                    .toArray()))
        .stream();
  }

  private int[] atomsOf(int[] set) {
    return Arrays.stream(set).flatMap(j -> IntStream.range(j * width, (j + 1) * width)).toArray();
  }

  private static double[] over(double[] values, double[] units) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i] / units[i]).toArray();
  }

  /** The best set of a size. */
  public int[] best(int wanted) {
    int size = width == 1 ? wanted : Math.min(wanted, Math.max(1, moments.length / (2 * width)));
    double[][] coordinates =
        Subspace.ofScatter(moments, size * width)
            .coordinates(
                IntStream.range(0, atoms.length / width)
                    .mapToObj(j -> atoms[j * width])
                    .toArray(double[][]::new));
    int[] nearest = Spectra.largest(Spectra.norms(coordinates), 3 * size);
    int[] thinned = independent(nearest, (moments.length - 1) / width);
    while (thinned.length > size) {
      thinned = without(thinned, Spectra.argmin(losses(thinned)));
    }
    return bestFrom(List.of(independent(nearest, size), thinned, new int[0]), size);
  }

  private int[] independent(int[] ranked, int most) {
    int[] set = {};
    for (int i = 0; i < ranked.length && set.length < most; i++) {
      if (Double.isFinite(errorsWith(set, -1)[ranked[i]])) {
        set = IntStream.concat(Arrays.stream(set), IntStream.of(ranked[i])).toArray();
      }
    }
    return set;
  }

  /** The set with further spectra that explain more than noise would. */
  public int[] completed(int[] start) {
    int[] set = start;
    for (int step = 0; step < MISSED && (set.length + 2) * width < moments.length; step++) {
      int[] larger = improved(extended(set));
      if (!isSignificant(set, larger)) {
        break;
      }
      set = larger;
    }
    return set;
  }

  /** The set without the spectra that explain only noise. */
  public int[] pruned(int[] start) {
    int[] set = start;
    while (set.length > 1) {
      int[] smaller = improved(without(set, Spectra.argmin(losses(set))));
      if (isSignificant(smaller, set)) {
        break;
      }
      set = smaller;
    }
    return set;
  }

  /**
   * Whether one more spectrum gains more than a direction of what is left, and the sample's error.
   */
  private boolean isSignificant(int[] smaller, int[] larger) {
    double left = error(larger);
    double usual = Math.max(LEAST_LEFT, left / Math.max(1, moments.length - larger.length * width));
    return error(smaller) - left > usual * width * (1.01 + 5 * Math.sqrt(2.0 / pixels / width));
  }

  private double[] losses(int[] set) {
    return IntStream.range(0, set.length)
        .mapToDouble(place -> new Span(atomsOf(without(set, place))).left())
        .toArray();
  }

  /** Whether nothing but noise lies outside a set's span. */
  public boolean explains(int[] set) {
    List<double[]> basis = Spa.basis(Spectra.select(atoms, atomsOf(set)));
    double[][] left = moments;
    for (int side = 0; side < 2; side++) {
      left = Spectra.transpose(Spectra.map(left, row -> Spa.orthogonalPart(row, basis)));
    }
    // A span that takes up most of the bands explains anything.
    return 2 * basis.size() <= left.length
        && Spectra.total(Subspace.ofScatter(left, 1).energies())
            < LEFTOVER * Whitening.edge(left.length, pixels);
  }

  @Override
  double[] errorsWith(int[] others, int holder) {
    return new Span(atomsOf(others)).errors();
  }

  /** An orthonormal basis of some atoms, known by its products with all of them. */
  private final class Span {
    /** By direction, then atom: their product, and their product through the moments. */
    private final double[][] plain;

    private final double[][] through;

    /** The moments in this basis. */
    private final double[][] inner;

    Span(int[] set) {
      plain = new double[set.length][];
      through = new double[set.length][];
      inner = new double[set.length][set.length];
      for (int i = 0; i < set.length; i++) {
        double[][] own =
            rows.computeIfAbsent(
                set[i],
                j ->
                    new double[][] {
                      Spectra.products(atoms, atoms[j]), Spectra.products(stretched, atoms[j])
                    });
        plain[i] = own[0].clone();
        through[i] = own[1].clone();
        for (int l = 0; l < i; l++) {
          Spectra.addScaled(plain[i], -plain[l][set[i]], plain[l]);
          Spectra.addScaled(through[i], -plain[l][set[i]], through[l]);
        }
        double length = Math.sqrt(Math.max(DEPENDENT, plain[i][set[i]]));
        plain[i] = Spectra.scaled(plain[i], 1 / length);
        through[i] = Spectra.scaled(through[i], 1 / length);
        for (int l = 0; l <= i; l++) {
          double sum = through[l][set[i]];
          for (int m = 0; m < i; m++) {
            sum -= plain[m][set[i]] * inner[m][l];
          }
          inner[i][l] = sum / length;
          inner[l][i] = inner[i][l];
        }
      }
    }

    double left() {
      return Arrays.stream(Spectra.diagonal(moments)).sum()
          - Arrays.stream(Spectra.diagonal(inner)).sum();
    }

    double[] errors() {
      double left = left();
      return IntStream.range(0, atoms.length / width)
          .mapToDouble(j -> Math.max(0, left - gain(j * width)))
          .toArray();
    }

    /**
     * What a spectrum's atoms would take from what is left; minus infinity if the span holds that
     * spectrum.
     */
    private double gain(int first) {
      // The products of the atoms' parts outside the span, plain and through the moments.
      double[][] outside = new double[width][width];
      double[][] held = new double[width][width];
      for (int a = 0; a < width; a++) {
        double[] along = Spectra.column(plain, first + a);
        double[] moved = Spectra.products(inner, along);
        for (int b = 0; b < width; b++) {
          outside[a][b] = a == b && strengths[first][0] != 0 ? 1 : 0;
          held[a][b] = strengths[first + a][b];
          for (int i = 0; i < along.length; i++) {
            outside[a][b] -= along[i] * plain[i][first + b];
            held[a][b] +=
                plain[i][first + b] * (moved[i] - through[i][first + a])
                    - along[i] * through[i][first + b];
          }
        }
      }
      return outside[0][0] > DEPENDENT ? traceOfQuotient(held, outside) : Double.NEGATIVE_INFINITY;
    }
  }

  /**
   * The trace of one symmetric matrix times the inverse of another, by elimination, which
   * overwrites both.
   */
  private static double traceOfQuotient(double[][] top, double[][] bottom) {
    double trace = 0;
    for (int a = 0; a < top.length && bottom[a][a] > DEPENDENT; a++) {
      trace += top[a][a] / bottom[a][a];
      for (int b = a + 1; b < top.length; b++) {
        double factor = -bottom[b][a] / bottom[a][a];
        for (double[][] matrix : List.of(top, bottom)) {
          Spectra.addScaled(matrix[b], factor, matrix[a]);
          for (double[] row : matrix) {
            row[b] += factor * row[a];
          }
        }
      }
    }
    return trace;
  }
}
