package io.unmix.internal.method.mesma;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.math.vectorization.ModelTile;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Gram;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * MESMA (Roberts, Gardner, Church, Ustin, Scheer and Green, Mapping Chaparral in the Santa Monica
 * Mountains Using Multiple Endmember Spectral Mixture Models).
 *
 * <p>A model is some spectra of different classes, fitted by unconstrained least squares; shade is
 * one less the sum of their fractions. Each level's best model within the bounds counts if it beats
 * the previous level's by the fusion value, or if that level has none. The least error that counts
 * wins.
 *
 * @param spectra the library's, less the shade spectrum
 * @param diagonal that of their Gram matrix
 * @param classes by class, its spectra
 * @param sizes the spectra in a model of each level, in rising order
 */
public record MesmaModels(
    double[][] spectra,
    Gram gram,
    double[] diagonal,
    double[] shade,
    int[][] classes,
    int[] sizes,
    Bounds bounds)
    implements Serializable {
  /** What a model must meet, and the RMSE by which a level must beat the one before it. */
  public record Bounds(
      double minFraction,
      double maxFraction,
      double minShade,
      double maxShade,
      double maxRmse,
      double fusion)
      implements Serializable {}

  /**
   * One pixel's model.
   *
   * @param spectra their places in the library
   * @param error squared
   */
  public record Winner(int[] spectra, double[] fractions, double error) {}

  /** Takes spectra, one per row, and that of shade, which is usually zero. */
  public static MesmaModels of(
      double[][] library, double[] shade, int[][] classes, int[] sizes, Bounds bounds) {
    double[][] spectra = Spectra.less(library, shade);
    Gram gram = Gram.of(spectra);
    return new MesmaModels(spectra, gram, gram.diagonal(), shade, classes, sizes, bounds);
  }

  /** The number of models that each pixel meets. */
  public double count() {
    double[] bySize = new double[classes.length + 1];
    bySize[0] = 1;
    for (int index = 0; index < classes.length; index++) {
      for (int size = index + 1; size > 0; size--) {
        bySize[size] += bySize[size - 1] * classes[index].length;
      }
    }
    return Arrays.stream(sizes).mapToDouble(size -> bySize[size]).sum();
  }

  /** The products of the spectra with a block's pixels, less shade. */
  public Correlations correlate(PixelBlock block) {
    double[][] planes =
        Spectra.norm(shade) == 0
            ? block.planes()
            : IntStream.range(0, shade.length)
                .mapToObj(
                    b -> Arrays.stream(block.planes()[b]).map(value -> value - shade[b]).toArray())
                .toArray(double[][]::new);
    return new Correlations(
        Planes.project(spectra, planes, block.pixels()),
        Planes.energies(planes, block.pixels()),
        block.valid());
  }

  /** Each pixel's winning model, if it has any. */
  public @Nullable Winner[] choose(Lanes lanes, Correlations pixels) {
    double allowed = shade.length * Math.pow(bounds.maxRmse, 2);
    double fusion = Math.sqrt(shade.length) * bounds.fusion;
    @Nullable Winner[] winners = new Winner[pixels.pixels()];
    double[] previous = Spectra.filled(winners.length, Double.POSITIVE_INFINITY);
    for (int size : sizes) {
      // At the last level, a pixel that is fitted within the margin already can gain nothing.
      double least = size == sizes[sizes.length - 1] ? fusion : 0;
      int[] open =
          IntStream.range(0, winners.length)
              .filter(p -> pixels.valid()[p] && Math.sqrt(previous[p]) >= least)
              .toArray();
      List<ModelTile> tiles = tiles(pixels, open, allowed);
      List<ModelSearch.Model> models =
          new ModelSearch(lanes, gram, diagonal, classes, tiles, size).run();
      for (int i = 0; i < open.length; i++) {
        int p = open[i];
        ModelTile tile = tiles.get(i / ModelTile.WIDTH);
        int id = (int) tile.bestIds[i % ModelTile.WIDTH];
        double error =
            id < 0
                ? Double.POSITIVE_INFINITY
                : Math.max(0, pixels.energies()[p] - tile.bestGains[i % ModelTile.WIDTH]);
        Winner best = winners[p];
        if (id >= 0
            && Math.sqrt(previous[p]) - Math.sqrt(error) >= fusion
            && (best == null || error < best.error)) {
          winners[p] =
              new Winner(models.get(id).spectra(), fractions(models.get(id), pixels, p), error);
        }
        previous[p] = error;
      }
    }
    return winners;
  }

  /** Some of the pixels, which accept a model whose squared error is under a limit. */
  private List<ModelTile> tiles(Correlations pixels, int[] some, double allowed) {
    List<ModelTile> tiles = new ArrayList<>();
    for (int first = 0; first < some.length; first += ModelTile.WIDTH) {
      // Rounding must not reject a pixel that is exactly one of the spectra.
      double slack = 1e-7;
      ModelTile tile =
          new ModelTile(
              spectra.length,
              bounds.minFraction - slack,
              bounds.maxFraction + slack,
              1 - bounds.maxShade - slack,
              1 - bounds.minShade + slack);
      Arrays.fill(tile.bestGains, Double.POSITIVE_INFINITY);
      Arrays.fill(tile.bestIds, -1);
      for (int i = 0; i < Math.min(ModelTile.WIDTH, some.length - first); i++) {
        tile.bestGains[i] = pixels.energies()[some[first + i]] - allowed;
        for (int j = 0; j < spectra.length; j++) {
          tile.products[j][i] = pixels.products()[j][some[first + i]];
        }
      }
      tiles.add(tile);
    }
    return tiles;
  }

  private static double[] fractions(ModelSearch.Model model, Correlations pixels, int pixel) {
    int[] chosen = model.spectra();
    double[] fractions = new double[chosen.length];
    for (int i = 0; i < chosen.length; i++) {
      for (int j = 0; j < chosen.length; j++) {
        fractions[i] +=
            model.inverse()[i * chosen.length + j] * pixels.products()[chosen[j]][pixel];
      }
    }
    return fractions;
  }
}
