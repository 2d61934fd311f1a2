package io.unmix.internal.format.array;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.linalg.Subspace;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Raster;
import io.unmix.internal.stage.screening.Fill;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Tells from a small sample of an array's values which axis holds the bands, where that is plain.
 *
 * <p>In a cube, the bands are mixtures of a few abundance maps, so a few of them predict the others
 * far better than a few lines predict other lines. Bands also differ in their means. A matrix has
 * the same rank both ways, so there the sign is the order: neighbouring bands are alike, while
 * pixels are in no order or repeat line by line.
 */
public final class BandAxis {
  /** The places that are sampled along each axis. */
  private static final int PLACES = 24;

  /** At most so many slices along two axes are compared. */
  private static final int SLICES = 12;

  /** Above this roughness, neighbours are hardly more alike than any two values. */
  private static final double ROUGH = 0.5;

  /** So many values in random order are no spectrum, however noisy. */
  private static final int LONG_LIST = 512;

  private static final int SHORTEST_SIDE = 8;

  /**
   * What speaks for one axis of a cube.
   *
   * @param dependence how many times better its slices predict each other than the next axis's do
   * @param contrast the variance of its slices' means, relative to the largest of the other axes
   * @param share that variance as a part of the whole
   */
  private record Evidence(double dependence, double contrast, double share) {
    /** Few slices depend on each other in a smooth scene too, so they must differ more. */
    boolean isPlain(boolean few) {
      return (dependence > 3 && contrast > (few ? 0.5 : 0.03))
          || (dependence > 1.5 && contrast > 6);
    }

    boolean supports() {
      return (dependence > 1.2 && contrast > 0.03)
          || (dependence > 0.5 && contrast > 4 && share > 0.1);
    }
  }

  private BandAxis() {}

  /**
   * 0, 1 or 2 if the lines, the samples or the bands of a raster are its true bands; else -1.
   *
   * @param usual the axis that custom suggests, which needs less evidence; or -1
   * @param likely whether that axis needs none, unless the values speak for another
   */
  public static int ofCube(Raster raster, int usual, boolean likely) throws IOException {
    double[][][] cube = cleaned(ValueSample.grid(raster, PLACES, PLACES, PLACES), raster.info());
    double[][][] slices = new double[3][][];
    Arrays.setAll(slices, axis -> slices(cube, axis));
    if (Arrays.stream(slices).anyMatch(varying -> varying.length < 2)) {
      return likely ? usual : -1;
    }
    Evidence[] axes = new Evidence[3];
    Arrays.setAll(axes, axis -> evidence(slices, axis));
    boolean few = Arrays.stream(slices).anyMatch(varying -> varying.length < SLICES);
    boolean customary =
        usual >= 0
            && (likely || axes[usual].supports())
            && IntStream.range(0, 3)
                .noneMatch(
                    axis ->
                        axis != usual
                            && axes[axis].supports()
                            && (!likely || axes[axis].dependence > 1.2));
    return IntStream.range(0, 3)
        .filter(axis -> axes[axis].isPlain(few))
        .findFirst()
        .orElse(customary ? usual : -1);
  }

  private static Evidence evidence(double[][][] slices, int axis) {
    double dependence = Double.POSITIVE_INFINITY;
    double rival = 0;
    for (int other : new int[] {(axis + 1) % 3, (axis + 2) % 3}) {
      int count = Math.min(SLICES, Math.min(slices[axis].length, slices[other].length));
      dependence =
          Math.min(
              dependence, unexplained(slices[other], count) / unexplained(slices[axis], count));
      rival = Math.max(rival, variance(means(slices[other])));
    }
    double own = variance(means(slices[axis]));
    double within = Arrays.stream(slices[axis]).mapToDouble(BandAxis::variance).average().orElse(0);
    return new Evidence(dependence, own / rival, own / (own + within));
  }

  /** The part of some slices' energy that half as many components leave, or else rounding. */
  private static double unexplained(double[][] slices, int count) {
    double[][] chosen = Spectra.select(slices, ValueSample.spread(slices.length, count));
    double[] kept = Subspace.ofScatter(Spectra.gram(chosen), count - count / 2).energies();
    return Math.max(0, 1 - Spectra.total(kept) / Spectra.energy(chosen)) + 1e-9;
  }

  /** Without those that hold one value, which are fill. */
  private static double[][] slices(double[][][] cube, int axis) {
    int[] size = {cube.length, cube[0].length, cube[0][0].length};
    int[] others = {(axis + 1) % 3, (axis + 2) % 3};
    double[][] slices = new double[size[axis]][size[others[0]] * size[others[1]]];
    for (int[] at = new int[3]; at[0] < size[0]; at[0]++) {
      for (at[1] = 0; at[1] < size[1]; at[1]++) {
        for (at[2] = 0; at[2] < size[2]; at[2]++) {
          slices[at[axis]][at[others[0]] * size[others[1]] + at[others[1]]] =
              cube[at[0]][at[1]][at[2]];
        }
      }
    }
    return Arrays.stream(slices)
        .filter(slice -> Arrays.stream(slice).anyMatch(value -> value != slice[0]))
        .toArray(double[][]::new);
  }

  /**
   * 0 or 2 if the lines or the bands of a raster with one sample are its true bands; else -1. The
   * longer axis is never plain: a smooth scene in a few bands looks like a few spectra.
   */
  static int ofMatrix(Raster raster) throws IOException {
    int rows = raster.info().lines();
    int columns = raster.info().bands();
    double[] longer = profile(raster, rows > columns);
    double ofShorter = roughness(profile(raster, rows <= columns), 1);
    double ofLonger = roughness(longer, 1);
    double ratio = (double) longer.length / Math.min(rows, columns);
    boolean unordered =
        ofLonger > ROUGH
            && ((Math.min(rows, columns) >= SLICES && ofShorter < ofLonger / 3)
                || (ratio >= 16 && longer.length > LONG_LIST));
    return rows == columns || !(unordered || (ofLonger < ROUGH && hasLines(longer)))
        ? -1
        : rows < columns ? 0 : 2;
  }

  /** An image's pixels resemble those a line later, more than those half a line later. */
  private static boolean hasLines(double[] profile) {
    return IntStream.rangeClosed(SHORTEST_SIDE, profile.length / SHORTEST_SIDE)
        .filter(width -> profile.length % width == 0)
        .anyMatch(width -> roughness(profile, width) < 0.6 * roughness(profile, width / 2));
  }

  /** Whether a matrix, as a raster with one sample, is smooth along its rows and not down them. */
  public static boolean runsAlongRows(Raster raster) throws IOException {
    double down = roughness(profile(raster, true), 1);
    return raster.info().lines() >= SLICES
        && down > ROUGH
        && roughness(profile(raster, false), 1) < down / 3;
  }

  /** The mean of each row, or of each column. */
  private static double[] profile(Raster raster, boolean ofRows) throws IOException {
    ImageInfo info = raster.info();
    double[][] rows =
        Arrays.stream(
                cleaned(
                    ValueSample.grid(
                        raster, ofRows ? info.lines() : PLACES, 1, ofRows ? PLACES : info.bands()),
                    info))
            .map(line -> line[0])
            .toArray(double[][]::new);
    return means(ofRows ? rows : Spectra.transpose(rows));
  }

  /**
   * The mean square difference of values so far apart, relative to that of any two. It is about 1
   * for values in random order.
   */
  private static double roughness(double[] values, int lag) {
    return meanSquare(values.length - lag, i -> values[i + lag] - values[i]) / 2 / variance(values);
  }

  private static double meanSquare(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).map(v -> v * v).average().orElse(0);
  }

  private static double variance(double[] values) {
    double[] centred = Spectra.centred(values);
    return Spectra.dot(centred, centred) / values.length;
  }

  private static double[] means(double[][] rows) {
    return Arrays.stream(rows).mapToDouble(row -> Spectra.total(row) / row.length).toArray();
  }

  /** The same numbers with 0 for those that are missing, or are the usual markers of that. */
  private static double[][][] cleaned(double[][][] values, ImageInfo info) {
    double noData = info.type().asStored(info.calibration().noData());
    for (double[] pixel : Arrays.stream(values).flatMap(Arrays::stream).toList()) {
      Arrays.setAll(
          pixel,
          b ->
              pixel[b] != noData && pixel[b] > Fill.HIGHEST_MARKER && pixel[b] < 1e30
                  ? pixel[b]
                  : 0);
    }
    return values;
  }
}
