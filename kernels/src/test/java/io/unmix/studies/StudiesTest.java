package io.unmix.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.arrays.Factorizer;
import io.unmix.arrays.Nnls;
import io.unmix.arrays.Unmixing;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.synthetic.RandomSpectra;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A small, seeded version of each of the papers' experiments. */
class StudiesTest {
  @ParameterizedTest
  @CsvSource({"100, false", "100, true", "10, false", "10, true"})
  void theExactSolverRecoversEverySupport(int bands, boolean ill) {
    assertThat(SupportStudy.successes("arborescent", bands, 10, 6, ill, 0, 25)).isEqualTo(25);
  }

  @Test
  void itRecoversFifteenOfThirty() {
    assertThat(SupportStudy.successes("arborescent", 1000, 30, 15, false, 0, 3)).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"homotopy", "nnomp"})
  void greedySolversRecoverEasySupports(String solver) {
    assertThat(SupportStudy.successes(solver, 100, 10, 6, false, 0, 25)).isEqualTo(25);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void fgnsrOutlastsTheGreedyExtractors(boolean scaled) {
    assertThat(MiddlePointStudy.recovery("fgnsr", scaled, 0.15, 2)).isGreaterThanOrEqualTo(90);
    assertThat(MiddlePointStudy.recovery("fgnsr dynamic", scaled, 0.15, 2))
        .isGreaterThanOrEqualTo(95);
    assertThat(Stream.of("spa", "snpa", "xray"))
        .allMatch(name -> MiddlePointStudy.recovery(name, scaled, 0.15, 2) <= 50);
  }

  @ParameterizedTest
  @CsvSource({"sspa, spa", "svca, vca", "alls, vca"})
  void smoothingLowersTheMrsa(String smoothed, String plain) {
    double[][] spectra = RandomSpectra.draw(5, 60, 1);
    assertThat(SmoothingStudy.mrsa(smoothed, spectra, 0.1, 3))
        .isLessThan(0.6 * SmoothingStudy.mrsa(plain, spectra, 0.1, 3));
  }

  @ParameterizedTest
  @CsvSource({"3, 0", "4, 0", "5, 0", "6, 0", "3, 1e-7"})
  void brassensFindsInteriorVertices(int bands, double noise) {
    assertThat(IntStream.range(0, 5))
        .allMatch(seed -> BrassensStudy.round(bands, noise, seed).exact());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void antiLopsidedMatchesTheActiveSet(int number) {
    LopsidedStudy.Case problem = LopsidedStudy.Case.of(number, 150, 100);
    Nnls nnls = new Nnls(problem.matrix());
    double exact = problem.objective(nnls.solve(problem.b()));
    for (String solver : List.of("anti-lopsided", "accelerated-anti-lopsided")) {
      Nnls.Solution solution = nnls.solver(solver).iterations(100_000).solve(problem.b());
      assertThat(solution.converged()).isTrue();
      assertThat(problem.objective(solution)).isCloseTo(exact, within(1e-11));
      assertThat(nnls.iterations(2).solve(problem.b()).converged()).isFalse();
    }
  }

  @Test
  void sgmFitsAndItsPenaltiesHelp() {
    double[][] spectra = RandomSpectra.draw(3, 80, 1);
    assertThat(SgmStudy.run(SgmStudy.withFlux(), spectra, 0, 2).error()).isLessThan(0.2);
    SgmStudy.Outcome plain = SgmStudy.run(SgmStudy.withFlux(), spectra, 0.1, 3);
    assertThat(SgmStudy.run(SgmStudy.withFlux().smoothness(1), spectra, 0.1, 3).angle())
        .isLessThan(plain.angle());
    assertThat(SgmStudy.run(SgmStudy.withFlux().sparsity(0.1), spectra, 0.1, 3).active())
        .isLessThan(plain.active());
  }

  @ParameterizedTest
  @CsvSource({"1, exact", "6, exact", "1, apg"})
  void disjointPeaksAreRecovered(int samples, String projection) {
    double[][] peaks = UnimodalStudy.peaks(4, 60, 0.9);
    Unmixing fit =
        new Factorizer("unimodal")
            .projection(projection)
            .fit(UnimodalStudy.mixtures(peaks, samples), 4);
    assertThat(Matching.of(peaks, fit.endmembers()).meanAngle()).isLessThan(1e-6);
  }
}
