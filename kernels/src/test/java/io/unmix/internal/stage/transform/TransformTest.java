package io.unmix.internal.stage.transform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.bands.BandSet;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.pixels.ArrayPixels;
import io.unmix.internal.math.pixels.Pixels;
import io.unmix.internal.option.Settings;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TransformTest {
  /** The highest chord over a band, which is the hull by definition. */
  private static double hull(double[] places, double[] values, int band) {
    double highest = values[band];
    for (int i = 0; i < places.length; i++) {
      for (int j = 0; j < places.length; j++) {
        if (places[i] < places[band] && places[band] < places[j]) {
          highest =
              Math.max(
                  highest,
                  values[i]
                      + (values[j] - values[i])
                          * (places[band] - places[i])
                          / (places[j] - places[i]));
        }
      }
    }
    return highest;
  }

  @Property(tries = 200, seed = "1")
  void theContinuumIsTheHighestChordAlsoWithShuffledBandsPlateausAndNegativeValues(
      @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] places = random.doubles(random.nextInt(3, 25), 400, 2500).toArray();
    double[][] spectra = new double[11][];
    Arrays.setAll(
        spectra,
        p ->
            random
                .doubles(places.length, -0.2, 1)
                .map(value -> p % 2 == 0 ? value : Math.rint(3 * value))
                .toArray());
    double[][] quotients =
        Continuum.over(BandSet.all("pixels", places.length, Wavelengths.of(places))).apply(spectra);
    for (int p = 0; p < spectra.length; p++) {
      double[] clipped = Spectra.clipped(spectra[p]);
      for (int band = 0; band < places.length; band++) {
        double hull = hull(places, clipped, band);
        assertThat(quotients[p][band]).isCloseTo(hull > 0 ? clipped[band] / hull : 1, within(1e-9));
      }
    }
  }

  @Property(tries = 200, seed = "1")
  void anAlbedoIsTheOneWhoseReflectanceWasMeasured(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double incidence = random.nextDouble(89);
    double emergence = random.nextDouble(89);
    double albedo = random.nextDouble();
    // The product of Chandrasekhar's functions for both paths, over that of a white surface.
    DoubleUnaryOperator reflectance =
        w ->
            w
                * DoubleStream.of(incidence, emergence)
                    .map(angle -> Math.cos(Math.toRadians(angle)))
                    .map(cosine -> (1 + 2 * cosine) / (1 + 2 * cosine * Math.sqrt(1 - w)))
                    .reduce(1, (a, b) -> a * b);
    double measured = reflectance.applyAsDouble(albedo) / reflectance.applyAsDouble(1);
    Hapke hapke = Hapke.at(incidence, emergence);
    assertThat(hapke.apply(new double[][] {{measured, -0.1, 1.2}})[0])
        .containsExactly(new double[] {albedo, 0, 1}, within(1e-12));
    assertThat(hapke.restore(albedo)).isCloseTo(measured, within(1e-12));
  }

  @Test
  void absorbanceIsDecimalAndEndsAtFour() {
    assertThat(new Absorbance().apply(new double[][] {{1, 0.1, 0.01, 0, -1, 10}})[0])
        .containsExactly(new double[] {0, 1, 2, 4, 4, -1}, within(1e-14));
  }

  @Test
  void anInvalidPixelAndASilencedBandStayZero() {
    Pixels pixels = ArrayPixels.of(new double[][] {{0.1, 0, 0.01}, {Double.NaN, 0, 1}});
    double[][] planes =
        TransformedPixels.of(
                pixels,
                Settings.NONE.with(TransformOptions.TRANSFORM, TransformOptions.Name.ABSORBANCE),
                new int[] {1})
            .blocks()
            .aggregate(blocks -> blocks.next().planes(), (one, later) -> one);
    assertThat(Products.flatten(planes, 0, 3))
        .containsExactly(new double[] {1, 0, 0, 0, 2, 0}, within(1e-14));
  }
}
