package io.unmix.internal.math.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RanksTest {
  private static final double[] AWKWARD = {Double.NaN, -0.0, 0, 1, Double.NEGATIVE_INFINITY};

  @Property(tries = 300, seed = "1")
  void selectionAgreesWithSorting(@ForAll long seed, @ForAll boolean ties) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] values =
        random.doubles(random.nextInt(1, 60)).map(x -> ties ? AWKWARD[(int) (5 * x)] : x).toArray();
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double[] selected = new double[values.length];
    Arrays.setAll(selected, place -> Ranks.select(values.clone(), place));
    assertThat(selected).isEqualTo(sorted);
  }
}
