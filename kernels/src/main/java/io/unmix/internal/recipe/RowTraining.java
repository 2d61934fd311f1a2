package io.unmix.internal.recipe;

import io.unmix.error.BadInputException;
import io.unmix.internal.math.pixels.PixelBlock;
import io.unmix.internal.stage.screening.RowPixels;
import io.unmix.internal.stage.screening.Validity;
import io.unmix.internal.stage.training.TrainingSet;
import io.unmix.internal.stage.training.TrainingSet.Plot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Known fractions that a program gives. The rows' order stands for their places, so the folds are
 * runs of rows.
 *
 * @param spectra on the bands of the pixels, one per row
 * @param fractions from 0 to 1, one row for each of those
 */
public record RowTraining(List<String> classes, double[][] spectra, double[][] fractions) {
  static final String NAME = "the training rows";

  /** Refuses arrays that do not fit each other. */
  public RowTraining {
    if (spectra.length == 0
        || fractions.length != spectra.length
        || Arrays.stream(fractions).anyMatch(row -> row.length != classes.size())) {
      throw new BadInputException(
          "training needs some spectra, and for each of them one fraction for each of the classes "
              + classes);
    }
  }

  /** Those that are valid as the pixels are, on their used bands; a seeded draw of very many. */
  TrainingSet on(RowPixels pixels, long seed) {
    int bands = pixels.source().bands().used().length;
    if (Arrays.stream(spectra).anyMatch(row -> row.length != bands)) {
      throw new BadInputException("the training spectra must have the pixels' " + bands + " bands");
    }
    Validity validity =
        new Validity(pixels.fill(), Validity.Declared.marking(pixels.noData()), pixels.bands());
    PixelBlock block = RowPixels.Rows.of(0, spectra).checked(validity, pixels.places());
    List<Plot> plots =
        IntStream.range(0, spectra.length)
            .filter(row -> block.valid()[row])
            .mapToObj(row -> new Plot(block.spectrum(row), fractions[row], new double[] {row, 0}))
            .collect(Collectors.toCollection(ArrayList::new));
    Collections.shuffle(plots, new Random(seed));
    return new TrainingSet(
        NAME, classes, plots.stream().limit(TrainingSet.mostPlots(pixels.bands())).toList(), false);
  }
}
