package io.unmix.internal.verdict;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.option.Settings;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks for a dark spectrum that mends small misfits, or stands in for shade, with a large area.
 */
record Phantoms(FinishedFit finished, Refit fit, Floor floor, Foreground foreground) {
  /** A phantom has this share of the area, and this many times less of the signal. */
  private static final double LEAST_AREA = 0.11;

  private static final double FAINT = 2;

  /** A relative error that only a true model reaches. */
  private static final double EXACT = 0.003;

  /** Free sums that are this close to one leave no room for a material that is not there. */
  private static final double TIGHT = 0.03;

  Stream<Doubt> find() {
    double[] norms = Spectra.norms(finished.mapped().spectra());
    double[] signal = new double[norms.length];
    double[] areas = foreground.areas(fit);
    int[] dominated = new int[norms.length];
    int count = foreground.members().length;
    for (int p : foreground.members()) {
      double[] held = Spectra.clipped(fit.sample().get(p).abundances());
      double total = Spectra.dot(norms, held);
      for (int j = 0; j < norms.length && total > 0; j++) {
        double share = norms[j] * held[j] / total;
        signal[j] += share / count;
        dominated[j] += share > 0.6 ? 1 : 0;
      }
    }
    Settings settings = finished.settings();
    double shade =
        settings.get(AbundanceOptions.SUM_TO_ONE)
            ? 0.05 * Spectra.medianNorm(finished.mapped().spectra())
            : 0;
    return IntStream.range(0, norms.length)
        .filter(
            j ->
                norms[j] > shade
                    && areas[j] > LEAST_AREA
                    && FAINT * signal[j] < areas[j]
                    && 500 * dominated[j] < count
                    && !isNeeded(j, areas[j]))
        .mapToObj(
            j ->
                new Doubt(
                    false,
                    "phantom-material",
                    settings.message(
                        "%s has %s of the abundances but only %s of the signal, and no pixel resembles it. A dark spectrum can stand in for shade or for any small misfit. Do not read it as area; %s.",
                        finished.quoted(j),
                        FinishedFit.percent(areas[j]),
                        FinishedFit.percent(signal[j]),
                        settings.get(AbundanceOptions.COVER)
                            ? "leave it out if the scene has none"
                            : settings.message("%s holds it back", AbundanceOptions.COVER))));
  }

  /**
   * Spectra that leave only noise have no misfit to mend. If the free fit takes the material too,
   * it does not stand in for shade either.
   */
  private boolean isNeeded(int material, double area) {
    int[] own = finished.model().endmembers().summed().of(material);
    int count = foreground.members().length;
    double free = 0;
    double off = 0;
    for (int p : foreground.members()) {
      double[] x = fit.abundances().pixel(p);
      double sum = Spectra.total(x);
      free += sum > 0 ? Arrays.stream(own).mapToDouble(j -> x[j]).sum() / sum / count : 0;
      off += Math.abs(sum - 1) / count;
    }
    boolean spare = fit.spectra().length < fit.spectra()[0].length;
    boolean onlyNoise =
        foreground.error() < EXACT
            || (fit.binnedError() < 1.1 * floor.mostNoise()
                && fit.binnedError() < 1.5 * floor.error()
                && foreground.bias() < foreground.error() / 4);
    return free > area / 2 && (off < TIGHT || (spare && onlyNoise));
  }
}
