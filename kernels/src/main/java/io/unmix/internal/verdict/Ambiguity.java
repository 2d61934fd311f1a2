package io.unmix.internal.verdict;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.method.nnls.Dictionary;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.known.Featureless;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.stage.outcome.Matches;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Looks for materials in whose place others would fit as well. */
record Ambiguity(FinishedFit finished, Refit fit, Foreground foreground) {
  /** Only a material with this share of the abundances matters. */
  private static final double LEAST_AREA = 0.03;

  private static final int MOST_TESTED = 16;

  /** A runner-up fits as well if it raises the error by fewer percent. */
  private static final double CLOSE_CALL = 5;

  /**
   * The rise in percent below which a runner-up fits as well where the error is only noise. No
   * choice of spectra changes such an error by chance.
   */
  private static final double CLOSE_CALL_IN_NOISE = 0.1;

  /**
   * What the others cannot make of a material is its own part. That must stand out of the residual.
   */
  Stream<Doubt> ofEndmembers() {
    if (finished.model().endmembers().grouped() || fit.dictionary().rank() < 2) {
      return Stream.empty();
    }
    double[] areas = foreground.areas(fit);
    double noise = noise();
    List<String> names = new ArrayList<>();
    double area = 0;
    for (int j : Spectra.largest(areas, Math.min(MOST_TESTED, areas.length))) {
      double standing = typicalAmount(j) * ownPart(j) / noise;
      if (areas[j] > LEAST_AREA / 3 && standing < 1) {
        names.add(finished.quoted(j));
        area += areas[j];
      }
    }
    return area < 5 * LEAST_AREA
        ? Stream.empty()
        : Stream.of(
            new Doubt(
                false,
                "indistinct-materials",
                finished.message(
                    "The other endmembers mimic %s to within the residual, so the image cannot tell how %s of the abundances divide among them. Use fewer spectra or more bands, or sum similar ones with %s.",
                    Words.listed(names, 4), FinishedFit.percent(area), LibraryOptions.CLASSES)));
  }

  /** The norm of what the other spectra cannot make of one, under the job's constraint. */
  private double ownPart(int material) {
    double[][] spectra = finished.model().endmembers().spectra();
    Dictionary others =
        Dictionary.of(
            Spectra.without(spectra, material),
            finished.settings().get(AbundanceOptions.SUM_TO_ONE));
    return Math.sqrt(others.fit(spectra[material]).totalError());
  }

  /** The abundance that is typical of a material's area, in units of its spectrum. */
  private double typicalAmount(int material) {
    double total = 0;
    double weights = Double.MIN_NORMAL;
    for (int p : foreground.members()) {
      double[] shown = fit.sample().get(p).abundances();
      double share = shown[material] > 0 ? shown[material] / Spectra.total(shown) : 0;
      double weight = share * fit.correlations().energies()[p];
      total += weight * share * Spectra.total(fit.abundances().pixel(p));
      weights += weight;
    }
    return total / weights;
  }

  /**
   * The residual's size along one direction. A smooth residual lies in fewer directions than there
   * are bands.
   */
  private double noise() {
    double directions = fit.residualDirections();
    int bins = fit.pixels()[0].length;
    double spread = Math.pow((double) fit.dictionary().bands() / bins, directions / bins);
    double least = 1e-12 * Spectra.total(fit.correlations().energies());
    return Math.sqrt(
        Math.max(least, fit.abundances().totalError() / directions / spread) / fit.sample().size());
  }

  Stream<Doubt> ofChoices() {
    Endmembers endmembers = finished.model().endmembers();
    List<Matches.Material> chosen =
        finished
            .reports()
            .find(StageReports.LIBRARY)
            .filter(matches -> matches.errorPercent() != null)
            .map(Matches::materials)
            .orElse(List.of());
    double[] areas = foreground.areas(fit);
    double close = foreground.smoothness() < 0.1 ? CLOSE_CALL_IN_NOISE : CLOSE_CALL;
    List<String> calls = new ArrayList<>();
    for (int j = 0; j < chosen.size() && !endmembers.grouped(); j++) {
      Matches.Material material = chosen.get(j);
      Optional<Matches.Spectrum> rival =
          material.closest().stream()
              .filter(other -> !kind(other.name()).equals(kind(material.name())))
              .findFirst();
      double rise = rival.map(Matches.Spectrum::errorRisePercent).orElse(Double.POSITIVE_INFINITY);

      if (areas[j] > LEAST_AREA && rise < close && !material.name().equals(Featureless.NAME)) {
        calls.add(
            finished.quoted(j)
                + " ("
                + FinishedFit.percent(areas[j])
                + " of the abundances) could be '"
                + rival.orElseThrow().name()
                + "', at "
                + FinishedFit.percent(Math.max(0, rise) / 100)
                + " more error");
      }
    }
    return calls.isEmpty()
        ? Stream.empty()
        : Stream.of(
            new Doubt(
                false,
                "close-call",
                "Other spectra of the library fit as well as those chosen: "
                    + String.join("; ", calls.subList(0, Math.min(3, calls.size())))
                    + ". Their names are not evidence that those materials are there. Use more bands, or a library of the materials that can occur."));
  }

  /** Libraries name a material first, and then the sample, as in "Kaolinite CM9". */
  private static String kind(String name) {
    return name.toLowerCase(Locale.ROOT).replaceFirst("(?<=\\p{L}{3})[^\\p{L}].*", "");
  }
}
