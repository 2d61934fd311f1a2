package io.unmix.internal.method.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.vectorization.Vectorization;
import io.unmix.internal.method.nnls.Abundances;
import io.unmix.internal.method.nnls.Correlations;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.method.salmon.FrontBlock;
import io.unmix.internal.method.salmon.PriceRange;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PricedSearchTest {
  @Property(tries = 150, seed = "1")
  void everyPriceOfTheRangeFindsThePointOfTheWholeFront(
      @ForAll long seed,
      @ForAll @IntRange(min = 10, max = 13) int rank,
      @ForAll Problems.Kind kind,
      @ForAll boolean weighted) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] endmembers = Problems.endmembers(random, kind, rank);
    Dictionary dictionary = Dictionary.of(endmembers);
    Correlations block = dictionary.correlate(Problems.pixels(random, endmembers, 24));
    double low = Math.pow(10, random.nextDouble(-5, 2));
    double cap = weighted ? 0.03 : 0;
    PriceRange range = new PriceRange(low, low * random.nextDouble(1, 7), cap / 2, cap * 2);
    FrontSolver solver =
        Arborescent.solver(Vectorization.chosen().lanes(), dictionary, new SizeRange(1, rank), 1);
    FrontBlock whole = new FrontBlock(0, solver.solve(block).errors(), cap);
    Fronts fronts = solver.solve(block, range);
    FrontBlock partial = new FrontBlock(0, fronts.errors(), cap);
    for (double price : new double[] {low, (low + range.high()) / 2, range.high()}) {
      Abundances solved =
          fronts.abundances(dictionary, block, p -> partial.cheapest(p, price * partial.unit(p)));
      for (int p = 0; p < block.pixels(); p++) {
        double each = price * whole.unit(p);
        double rounding = 1e-10 * block.energies()[p];
        int size = whole.cheapest(p, each);
        assertThat(solved.errors()[p] + each * partial.cheapest(p, each))
            .isCloseTo(whole.errors()[size][p] + each * size, within(rounding));
        assertThat(fronts.errors()[fronts.depth()][p])
            .isCloseTo(whole.errors()[whole.errors().length - 1][p], within(rounding));
      }
    }
  }
}
