package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.arrays.EndmemberFinder;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("system")
class ScreenTest {
  private static final int SIDE = 70;
  private static final double[][] SPECTRA = RandomSpectra.draw(5, 120, 4);
  private static final double[][] CLEAN = Spoiled.mixture(SPECTRA, SIDE, 35);

  private final List<String> notices = new ArrayList<>();

  private double[][] find(double[][] pixels, EndmemberFinder finder) {
    double[][] found = finder.notices(notices::add).find(pixels);
    notices.removeIf(notice -> notice.startsWith("Taking"));
    return Spectra.columns(found, IntStream.range(0, 120).toArray());
  }

  private static double worstAngle(double[][] truth, double[][] found) {
    assertThat(found).hasNumberOfRows(truth.length);
    return Arrays.stream(Matching.of(truth, found).angles()).max().orElseThrow();
  }

  private static double[][] copy() {
    return Arrays.stream(CLEAN).map(double[]::clone).toArray(double[][]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "ONE_FILL_PIXEL, 1 pixel(s) hold the fill",
    "FILL_BORDER, 210 pixel(s) hold the fill",
    "ZERO_BORDER, 210 pixel(s) hold the fill",
    "SATURATED_PATCH, 20 saturated",
    "HOT_ELEMENT, elements of 70 pixel(s)",
    "DEAD_ELEMENTS, faulty",
    "NOISE_BANDS, only noise: 121-140",
    "STRIPES,",
    "INTERPOLATED,",
    "SHADOW,"
  })
  void aDefectChangesNeitherRankNorSpectraAndGivesOneNotice(Spoiled defect, String notice) {
    assertThat(worstAngle(SPECTRA, find(defect.of(CLEAN, SIDE, 1), new EndmemberFinder())))
        .isLessThan(1.5);
    assertThat(notices)
        .hasSize(notice == null ? 0 : 1)
        .allMatch(text -> text.contains(notice) && text.matches(".*(noScreen|nodata).*"));
  }

  @ParameterizedTest
  @CsvSource({
    "1, fgnsr",
    "15, fgnsr",
    "17, fgnsr",
    "100, fgnsr",
    "1500, fgnsr",
    "3, spa",
    "100, vca",
    "100, snpa"
  })
  void saturationOfAnySizeIsNoMaterial(int count, String extractor) {
    double[][] pixels = copy();
    for (int p = 0; p < count; p++) {
      double glare = 2 / pixels[p][Spectra.argmax(pixels[p])] * (1.3 + p % 5);
      pixels[p] = Arrays.stream(pixels[p]).map(value -> Math.min(2, glare * value)).toArray();
    }
    assertThat(
            worstAngle(SPECTRA, find(pixels, new EndmemberFinder().rank(5).extractor(extractor))))
        .isLessThan(3);
    assertThat(notices).singleElement().asString().startsWith(count + " saturated");
  }

  @Test
  void withoutTheScreenADefectIsAMaterial() {
    double[][] pixels = Spoiled.HOT_ELEMENT.of(CLEAN, SIDE, 1);
    assertThat(
            worstAngle(
                SPECTRA, find(pixels, new EndmemberFinder().rank(5).option("noScreen", true))))
        .isGreaterThan(5);
    assertThat(notices).isEmpty();
  }

  @Test
  void smoothedBandsAreNotTakenForSignal() {
    double[][] pixels = copy();
    for (double[] pixel : pixels) {
      double[] raw = pixel.clone();
      Arrays.setAll(
          pixel, b -> (raw[Math.max(0, b - 1)] + 2 * raw[b] + raw[Math.min(119, b + 1)]) / 4);
    }
    assertThat(find(pixels, new EndmemberFinder())).hasNumberOfRows(5);
  }

  @Test
  void jaggedFlatAndPeakedSpectraAreNoDefects() {
    SplittableRandom random = new SplittableRandom(2);
    double[][] boxes = new double[4][120];
    double[][] peaks = new double[4][120];
    for (int j = 0; j < 4; j++) {
      int centre = 15 + 30 * j;
      Arrays.fill(boxes[j], centre - 10, centre + 10, 1 + j);
      Arrays.setAll(peaks[j], band -> Math.exp(-Math.pow((band - centre) / 2.0, 2)));
    }
    for (double[][] spectra :
        List.of(
            Stream.generate(() -> random.doubles(120).toArray()).limit(4).toArray(double[][]::new),
            boxes,
            peaks)) {
      for (double snr : new double[] {30, Double.POSITIVE_INFINITY}) {
        assertThat(
                worstAngle(
                    spectra,
                    find(Spoiled.mixture(spectra, 50, snr), new EndmemberFinder().rank(4))))
            .isLessThan(2);
      }
    }
    assertThat(notices).isEmpty();
  }

  @Test
  void aRareMaterialSurvivesAmongDefects() {
    double[][] spectra = RandomSpectra.draw(4, 120, 9);
    double[][] pixels =
        Spoiled.DEAD_ELEMENTS.of(Spoiled.mixture(Arrays.copyOf(spectra, 3), 220, 35), 220, 1);
    SplittableRandom random = new SplittableRandom(3);
    for (int i = 0; i < 24; i++) {
      pixels[9000 + i] =
          Spectra.sum(
              spectra[3],
              Spectra.scaled(
                  DoubleStream.generate(random::nextGaussian).limit(120).toArray(), 0.005));
      pixels[30000 + i] = Spectra.filled(120, 3);
    }
    assertThat(worstAngle(spectra, find(pixels, new EndmemberFinder().rank(4)))).isLessThan(1.5);
  }
}
