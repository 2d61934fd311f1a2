package io.unmix.internal.stage.abundance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.ArrayPixels;
import io.unmix.internal.math.pixels.Blocks;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.math.pixels.Streams;
import io.unmix.internal.math.pixels.Survey;
import io.unmix.internal.method.salmon.PriceRange;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.stage.progress.Stages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FrontSelectionTest {
  private static final Stages SILENT = new Stages(Progress.SILENT);

  static Stream<Settings> budgets() {
    return Stream.of(
        Settings.NONE,
        Settings.NONE.with(AbundanceOptions.AVG_MATERIALS, 2.5),
        Settings.NONE.with(AbundanceOptions.MAX_ERROR, 5.0),
        Settings.NONE.with(AbundanceOptions.SUM_TO_ONE, true).with(AbundanceOptions.SPARSE, true),
        Settings.NONE.with(AbundanceOptions.COVER, true).with(AbundanceOptions.AVG_MATERIALS, 2.0),
        Settings.NONE.with(AbundanceOptions.UNCERTAINTY, true),
        Settings.NONE.with(AbundanceOptions.SOLVER, Solver.NNOMP),
        Settings.NONE
            .with(AbundanceOptions.MAX_MATERIALS, 3)
            .with(AbundanceOptions.AVG_MATERIALS, 2.0));
  }

  /** Mixtures of uneven brightness and noise, some of them invalid. */
  private record Case(Pixels pixels, Blocks<CorrelatedBlock> blocks, TunedSolver solver) {
    static Case of(int rank, int count, Settings settings) {
      SplittableRandom random = new SplittableRandom(rank);
      double[][] endmembers = Problems.uniform(random, rank, rank + 8);
      double[][] rows = new double[count][];
      for (int p = 0; p < count; p++) {
        double[] weights = Spectra.clipped(random.doubles(rank, -1, 0.7).toArray());
        rows[p] =
            Spectra.combine(
                endmembers, Spectra.scaled(weights, 1 / (0.1 + Spectra.total(weights))));
        Spectra.addScaled(
            rows[p],
            p % 50 == 0 ? 0.1 * random.nextDouble() : 0.01,
            Problems.gaussian(random, rank + 8));
        rows[p][0] = p % 97 == 0 ? Double.NaN : rows[p][0];
      }
      Pixels pixels = ArrayPixels.of(rows);
      return new Case(
          pixels,
          Projector.of(endmembers, pixels.bandSet(), Weighting.NONE, settings)
              .correlate(pixels, SolvedBlock.NOTHING),
          Estimation.choose(
              Survey.of(pixels).orElseThrow(),
              Projector.of(endmembers, pixels.bandSet(), Weighting.NONE, settings),
              Classes.none(rank),
              new AbundanceOptions(settings),
              SILENT));
    }

    Optional<Estimation> within(PriceRange bracket) {
      return FrontSelection.attempt(blocks, solver, bracket, Blocks.Place.DISK, SILENT);
    }
  }

  private static double[] maps(Estimation estimation) {
    return estimation
        .blocks()
        .<List<SolvedBlock>>aggregate(
            blocks -> new ArrayList<>(Streams.of(blocks).toList()), Streams::append)
        .stream()
        .flatMap(
            block ->
                Stream.of(block.abundances().values(), block.abundances().errors(), block.layer()))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  @ParameterizedTest
  @MethodSource("budgets")
  void aBracketGivesTheMapsOfWholeFrontsOrIsGivenUp(Settings settings) {
    for (int rank : new int[] {5, 10}) {
      Case scene = Case.of(rank, 2100, settings);
      Estimation whole = scene.within(null).orElseThrow();
      double price = whole.solver().threshold();
      double cap = whole.solver().errorCap();
      Optional<Estimation> bracketed = scene.within(PriceRange.at(price, cap).widened(1.3));
      assertThat(bracketed.isPresent())
          .isEqualTo(whole.selectionOptimal() || !settings.has(AbundanceOptions.AVG_MATERIALS));
      bracketed.ifPresent(
          found -> assertThat(maps(found)).containsExactly(maps(whole), within(1e-9)));
      assertThat(scene.within(PriceRange.at(1.5 * price, cap).widened(1.3))).isEmpty();
      assertThat(scene.within(PriceRange.at(price / 1.5, cap).widened(1.3))).isEmpty();
    }
  }

  @Test
  void theSamplesOfALargeImageBracketItsPriceNarrowly() {
    Case scene = Case.of(4, (int) PriceEstimate.LEAST_PIXELS * 2, Settings.NONE);
    PriceRange bracket = PriceEstimate.of(scene.pixels, scene.solver).orElseThrow();
    assertThat(bracket.high() / bracket.low()).isLessThan(2);
    assertThat(
            Arrays.equals(
                maps(scene.within(bracket).orElseThrow()), maps(scene.within(null).orElseThrow())))
        .isTrue();
  }
}
