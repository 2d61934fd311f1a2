package io.unmix.internal.method.h2nmf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.fixtures.Problems;
import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class ClusterTreeTest {
  @Property(tries = 30, seed = "1")
  void aPixelOfAnyBrightnessEndsWhereItsOwnProductsLeadIt(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int bands = random.nextInt(2, 40);
    ClusterTree tree =
        Router.grow(
                Problems.uniform(random, 300, bands), random.nextInt(1, 20), random.nextInt(1, 40))
            .tree();
    double[][] pixels = Problems.uniform(random, 200, bands);
    Arrays.setAll(pixels, p -> Spectra.scaled(pixels[p], Math.pow(10, random.nextInt(-25, 25))));
    double[][] coordinates = tree.signal().coordinates(pixels);
    double[] energies =
        Arrays.stream(pixels).mapToDouble(pixel -> Spectra.dot(pixel, pixel)).toArray();
    ClusterTree.Routes routes = tree.route(Spectra.transpose(coordinates), energies);
    int width = tree.directions().length / tree.leaves();
    for (int p = 0; p < pixels.length; p++) {
      int node = tree.leaves() > 1 ? 0 : ~0;
      while (node >= 0) {
        double[] normal = Arrays.copyOfRange(tree.normals(), node * width, (node + 1) * width);
        node = tree.children()[2 * node + (Spectra.dot(coordinates[p], normal) > 0 ? 1 : 0)];
      }
      assertThat(routes.leaves()[p]).isEqualTo(~node);
      assertThat(routes.misfits()[p])
          .isCloseTo(
              energies[p] - Math.pow(Spectra.dot(tree.direction(~node), pixels[p]), 2),
              within(1e-12 * energies[p]));
    }
  }
}
