package io.unmix.internal.math.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ProductsTest {
  @Property(tries = 60, seed = "1")
  void productsAreThoseOfTheirDefinitions(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] left = Problems.uniform(random, random.nextInt(1, 400), random.nextInt(1, 40));
    double[][] right = Problems.uniform(random, random.nextInt(1, 40), left[0].length);
    double[][] pairs = Products.pairwise(left, right);
    int width = Products.padded(right.length);
    double[][] product = new double[left.length][width];
    Products.multiply(
        left,
        Arrays.stream(Spectra.transpose(right))
            .map(row -> Arrays.copyOf(row, width))
            .toArray(double[][]::new),
        product);
    for (int i = 0; i < left.length; i++) {
      double[] expected = Spectra.products(right, left[i]);
      assertThat(pairs[i]).containsExactly(expected, within(1e-12));
      assertThat(product[i]).containsExactly(Arrays.copyOf(expected, width), within(1e-12));
    }
    double[][] scatter = Products.scatter(left);
    double[][] direct = Spectra.scatter(left);
    for (int band = 0; band < scatter.length; band++) {
      assertThat(scatter[band]).containsExactly(direct[band], within(1e-10));
    }
  }
}
