package io.unmix.internal.stage.abundance;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.ActiveSet;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.stage.transform.Transform;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.stream.IntStream;

/**
 * Averages each pixel with those of its neighbours that differ from it by no more than noise does.
 * It works on coordinates in the endmembers' span, which is all that the solvers see. Edges and
 * small targets differ by more than noise, and stay as they are.
 *
 * @param basis orthonormal spectra that span the endmembers
 * @param atoms by endmember, its atom's coordinates
 * @param noise the standard deviation of the image's noise
 * @param samples the pixels in a line
 */
public record NeighbourAverage(double[][] basis, double[][] atoms, double noise, int samples)
    implements Serializable {
  /** The neighbours on each side. */
  public static final int RADIUS = 3;

  /** A weight ends this many standard deviations above the squared distance that noise gives. */
  private static final double FADE = 6;

  /** Measures the noise on some pixels: it is what differs from band to band in their residuals. */
  public static NeighbourAverage of(double[][] endmembers, double[][] pixels, int samples) {
    Dictionary dictionary = Dictionary.of(endmembers);
    Abundances fit = ActiveSet.solve(dictionary, dictionary.correlate(pixels));
    double[] variances = new double[pixels.length];
    for (int p = 0; p < pixels.length; p++) {
      double[] residual =
          Spectra.sum(pixels[p], Spectra.scaled(Spectra.combine(endmembers, fit.pixel(p)), -1));
      double rough =
          IntStream.range(1, residual.length)
                  .mapToDouble(band -> Math.pow(residual[band] - residual[band - 1], 2))
                  .sum()
              / 2;
      long free = Arrays.stream(fit.pixel(p)).filter(value -> value > 0).count();
      variances[p] =
          Math.min(rough, fit.errors()[p]) / (double) Math.max(1, residual.length - free);
    }
    Arrays.sort(variances);
    Subspace span = Subspace.of(dictionary.atoms(), dictionary.rank());
    return new NeighbourAverage(
        span.basis(),
        span.coordinates(dictionary.atoms()),
        Math.sqrt(variances[variances.length / 2]),
        samples);
  }

  /** The pixels before and after a run of them that hold its neighbours. */
  public long halo() {
    return (long) RADIUS * samples + RADIUS;
  }

  /** A block in the span's coordinates. */
  private record Projected(
      long first, double[][] coordinates, double[] energies, boolean[] valid, BlockSample sample) {
    long end() {
      return first + valid.length;
    }
  }

  /**
   * Steadies the blocks that start from {@code first} and before {@code end}.
   *
   * @param blocks consecutive ones, which include those of the {@link #halo}
   */
  public Iterator<CorrelatedBlock> apply(
      Iterator<PixelBlock> blocks,
      long first,
      long end,
      Transform transform,
      Blocks.Step<PixelBlock, BlockSample> sampler) {
    Deque<Projected> near = new ArrayDeque<>();
    return new Iterator<>() {
      private long next = first;

      @Override
      public boolean hasNext() {
        return next < end;
      }

      @Override
      public CorrelatedBlock next() {
        Projected own =
            reach(next + 1).stream().filter(block -> block.first == next).findFirst().orElseThrow();
        near.removeIf(block -> block.end() <= next - halo());
        next = own.end();
        return steadied(own, reach(next + halo()));
      }

      private Deque<Projected> reach(long pixel) {
        while (blocks.hasNext() && (near.isEmpty() || near.getLast().end() < pixel)) {
          PixelBlock measured = blocks.next();
          PixelBlock block = transform.apply(measured);
          near.add(
              new Projected(
                  block.firstPixel(),
                  block.project(basis),
                  block.energies(),
                  block.valid(),
                  sampler.apply(measured)));
        }
        return near;
      }
    };
  }

  private CorrelatedBlock steadied(Projected own, Deque<Projected> near) {
    int count = own.valid.length;
    double[][] sums = Arrays.stream(own.coordinates).map(double[]::clone).toArray(double[][]::new);
    double[] totals = Spectra.filled(count, 1);
    double[][] others = new double[basis.length][count];
    double[] weights = new double[count];
    for (int down = -RADIUS; down <= RADIUS && noise > 0; down++) {
      for (int right = -RADIUS; right <= RADIUS; right++) {
        if (down != 0 || right != 0) {
          gather(near, own.first + (long) down * samples + right, others, weights);
          excludeOtherLines(own.first, right, weights);
          weigh(own.coordinates, others, weights);
          Spectra.addScaled(totals, 1, weights);
          for (int i = 0; i < sums.length; i++) {
            addProducts(weights, others[i], sums[i]);
          }
        }
      }
    }
    double[] energies = own.energies.clone();
    for (int i = 0; i < sums.length; i++) {
      for (int p = 0; p < count; p++) {
        sums[i][p] = own.valid[p] ? sums[i][p] / totals[p] : 0;
        energies[p] += sums[i][p] * sums[i][p] - own.coordinates[i][p] * own.coordinates[i][p];
      }
    }
    Arrays.setAll(energies, p -> Math.max(0, energies[p]));
    return new CorrelatedBlock(
        own.first,
        new Correlations(Planes.project(atoms, sums, count), energies, own.valid),
        new Correlations(Planes.project(atoms, own.coordinates, count), own.energies, own.valid),
        own.sample);
  }

  /**
   * Copies a run of pixels. Their distances start at zero, or are too large for those that are
   * absent.
   */
  private static void gather(
      Deque<Projected> near, long first, double[][] coordinates, double[] distances) {
    Arrays.fill(distances, Double.MAX_VALUE);
    for (Projected block : near) {
      long from = Math.max(first, block.first);
      int length = (int) Math.max(0, Math.min(first + distances.length, block.end()) - from);
      int source = (int) (from - block.first);
      int target = (int) (from - first);
      for (int i = 0; i < coordinates.length && length > 0; i++) {
        System.arraycopy(block.coordinates[i], source, coordinates[i], target, length);
      }
      for (int p = 0; p < length; p++) {
        distances[target + p] = block.valid[source + p] ? 0 : Double.MAX_VALUE;
      }
    }
  }

  /** A step past the end of a line leads to no neighbour. */
  private void excludeOtherLines(long first, int right, double[] distances) {
    for (int step = 0; step < Math.min(samples, Math.abs(right)); step++) {
      long column = right < 0 ? step : samples - 1 - step;
      for (long p = Math.floorMod(column - first, samples); p < distances.length; p += samples) {
        distances[(int) p] = Double.MAX_VALUE;
      }
    }
  }

  /** Turns the distances into weights. */
  private void weigh(double[][] own, double[][] others, double[] values) {
    for (int i = 0; i < own.length; i++) {
      addSquaredDifferences(own[i], others[i], values);
    }
    double fade = FADE * Math.sqrt(2.0 * own.length);
    double scale = 1 / (2 * noise * noise * fade);
    double top = 1 + own.length / fade;
    for (int p = 0; p < values.length; p++) {
      double weight = Math.max(0, Math.min(1, top - values[p] * scale));
      values[p] = weight * weight;
    }
  }

  private static void addSquaredDifferences(double[] a, double[] b, double[] sums) {
    for (int p = 0; p < sums.length; p++) {
      sums[p] += (a[p] - b[p]) * (a[p] - b[p]);
    }
  }

  private static void addProducts(double[] a, double[] b, double[] sums) {
    for (int p = 0; p < sums.length; p++) {
      sums[p] += a[p] * b[p];
    }
  }
}
