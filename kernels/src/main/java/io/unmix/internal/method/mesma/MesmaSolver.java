package io.unmix.internal.method.mesma;

import io.unmix.internal.math.linalg.Planes;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.math.vectorization.Lanes;
import io.unmix.internal.math.vectorization.ModelTile;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Gram;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.Classes;
import io.unmix.internal.stage.abundance.Glimpse;
import io.unmix.internal.stage.abundance.SolvedBlock;
import io.unmix.internal.stage.abundance.Totals;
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
 */
public record MesmaSolver(
    double[][] spectra,
    Gram gram,
    double[] diagonal,
    double[] shade,
    Classes classes,
    MesmaOptions options)
    implements Serializable {
  /** Takes spectra, one per row, and that of shade, which is usually zero. */
  public static MesmaSolver of(
      double[][] library, double[] shade, Classes classes, MesmaOptions options) {
    int[] sizes = options.sizes();
    options
        .settings()
        .refuseIf(
            sizes[sizes.length - 1] > Math.min(classes.size(), shade.length - 1),
            "level %d of %s needs %d classes and more bands than that, but there are %d classes and %d bands",
            sizes[sizes.length - 1] + 1,
            MesmaOptions.LEVELS,
            sizes[sizes.length - 1],
            classes.size(),
            shade.length);
    double[][] spectra =
        Arrays.stream(library)
            .map(spectrum -> Spectra.sum(spectrum, Spectra.scaled(shade, -1)))
            .toArray(double[][]::new);
    Gram gram = Gram.of(spectra);
    return new MesmaSolver(spectra, gram, gram.diagonal(), shade, classes, options);
  }

  /** The number of models that each pixel meets. */
  public double models() {
    double[] bySize = new double[classes.size() + 1];
    bySize[0] = 1;
    for (int index = 0; index < classes.size(); index++) {
      for (int size = index + 1; size > 0; size--) {
        bySize[size] += bySize[size - 1] * classes.of(index).length;
      }
    }
    return Arrays.stream(options.sizes()).mapToDouble(size -> bySize[size]).sum();
  }

  /** The bands of the abundances: the classes, and shade unless it is normalized away. */
  public int rank() {
    return classes.size() + (options.settings().get(MesmaOptions.NORMALIZE_SHADE) ? 0 : 1);
  }

  /**
   * Solves a block. Pixels without a model are invalid in the result, whose layer holds each
   * class's spectrum, counted from 1.
   */
  public SolvedBlock solve(
      Lanes lanes, PixelBlock block, Blocks.Step<PixelBlock, Glimpse> glimpse) {
    double[][] planes = block.planes();
    if (Spectra.norm(shade) > 0) {
      planes =
          IntStream.range(0, shade.length)
              .mapToObj(
                  b -> Arrays.stream(block.planes()[b]).map(value -> value - shade[b]).toArray())
              .toArray(double[][]::new);
    }
    Correlations pixels =
        new Correlations(
            Planes.project(spectra, planes, block.pixels()),
            Planes.energies(planes, block.pixels()),
            block.valid());
    Abundances fractions = Abundances.zero(rank(), block.pixels());
    ModelSearch.@Nullable Model[] models = choose(lanes, pixels, fractions.errors());
    boolean[] modelled = new boolean[block.pixels()];
    double[] numbers = new double[block.pixels() * classes.size()];
    double[] energies = Spectra.norm(shade) > 0 ? block.energies() : pixels.energies();
    double energy = 0;
    for (int p = 0; p < modelled.length; p++) {
      ModelSearch.Model model = models[p];
      if (model != null) {
        modelled[p] = true;
        energy += energies[p];
        store(model, pixels, p, fractions.values(), numbers);
      }
    }
    return new SolvedBlock(
        block.firstPixel(),
        modelled,
        fractions,
        energy,
        0,
        glimpse.apply(block.only(modelled)),
        numbers,
        Totals.count(block.valid()) - Totals.count(modelled));
  }

  /** Each pixel's winning model, if it has any. Their squared errors go to {@code errors}. */
  private ModelSearch.@Nullable Model[] choose(Lanes lanes, Correlations pixels, double[] errors) {
    Settings settings = options.settings();
    List<ModelTile> tiles = tiles(pixels);
    int[][] members =
        IntStream.range(0, classes.size()).mapToObj(classes::of).toArray(int[][]::new);
    double allowed = shade.length * Math.pow(settings.get(MesmaOptions.MAX_RMSE), 2);
    double fusion = Math.sqrt(shade.length) * settings.get(MesmaOptions.FUSION);
    ModelSearch.@Nullable Model[] winners = new ModelSearch.Model[errors.length];
    double[] previous = Spectra.filled(errors.length, Double.POSITIVE_INFINITY);
    for (int size : options.sizes()) {
      for (int p = 0; p < tiles.size() * ModelTile.WIDTH; p++) {
        ModelTile tile = tiles.get(p / ModelTile.WIDTH);
        tile.bestGains[p % ModelTile.WIDTH] =
            p < errors.length && pixels.valid()[p]
                ? pixels.energies()[p] - allowed
                : Double.POSITIVE_INFINITY;
        tile.bestIds[p % ModelTile.WIDTH] = -1;
      }
      List<ModelSearch.Model> models =
          new ModelSearch(lanes, gram, diagonal, members, tiles, size).run();
      for (int p = 0; p < errors.length; p++) {
        ModelTile tile = tiles.get(p / ModelTile.WIDTH);
        int id = (int) tile.bestIds[p % ModelTile.WIDTH];
        double error =
            id < 0
                ? Double.POSITIVE_INFINITY
                : Math.max(0, pixels.energies()[p] - tile.bestGains[p % ModelTile.WIDTH]);
        if (id >= 0
            && Math.sqrt(previous[p]) - Math.sqrt(error) >= fusion
            && (winners[p] == null || error < errors[p])) {
          winners[p] = models.get(id);
          errors[p] = error;
        }
        previous[p] = error;
      }
    }
    return winners;
  }

  private List<ModelTile> tiles(Correlations pixels) {
    Settings settings = options.settings();
    List<ModelTile> tiles = new ArrayList<>();
    for (int first = 0; first < pixels.pixels(); first += ModelTile.WIDTH) {
      // Rounding must not reject a pixel that is exactly one of the spectra.
      double slack = 1e-7;
      ModelTile tile =
          new ModelTile(
              spectra.length,
              settings.get(MesmaOptions.MIN_FRACTION) - slack,
              settings.get(MesmaOptions.MAX_FRACTION) + slack,
              1 - settings.get(MesmaOptions.MAX_SHADE) - slack,
              1 - settings.get(MesmaOptions.MIN_SHADE) + slack);
      for (int j = 0; j < spectra.length; j++) {
        System.arraycopy(
            pixels.products()[j],
            first,
            tile.products[j],
            0,
            Math.min(ModelTile.WIDTH, pixels.pixels() - first));
      }
      tiles.add(tile);
    }
    return tiles;
  }

  private void store(
      ModelSearch.Model model,
      Correlations pixels,
      int pixel,
      double[] fractions,
      double[] numbers) {
    int[] chosen = model.spectra();
    int first = pixel * rank();
    double sum = 0;
    for (int i = 0; i < chosen.length; i++) {
      int place = classes.members()[chosen[i]];
      for (int j = 0; j < chosen.length; j++) {
        fractions[first + place] +=
            model.inverse()[i * chosen.length + j] * pixels.products()[chosen[j]][pixel];
      }
      sum += fractions[first + place];
      numbers[pixel * classes.size() + place] = chosen[i] + 1;
    }
    if (rank() > classes.size()) {
      fractions[first + classes.size()] = 1 - sum;
    } else {
      for (int at = first; at < first + rank() && sum != 0; at++) {
        fractions[at] /= sum;
      }
    }
  }
}
