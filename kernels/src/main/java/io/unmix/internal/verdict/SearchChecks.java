package io.unmix.internal.verdict;

import io.unmix.internal.stage.known.Substitution;
import io.unmix.internal.stage.outcome.StageReports;
import java.util.List;
import java.util.stream.Stream;

/** What the search for endmembers has seen, and the fit cannot show. */
final class SearchChecks {
  private SearchChecks() {}

  static Stream<Doubt> of(FinishedFit finished) {
    return Stream.concat(
        finished.reports().find(StageReports.MIN_VOLUME).stream().flatMap(SearchChecks::ofSimplex),
        finished.reports().find(StageReports.FIXED).stream().flatMap(SearchChecks::ofFixed));
  }

  private static Stream<Doubt> ofSimplex(StageReports.Simplex simplex) {
    List<String> failed = simplex.failedAssumptions();
    return failed.isEmpty()
        ? Stream.empty()
        : Stream.of(
            new Doubt(
                simplex.impossible(),
                "no-simplex",
                "The smallest simplex does not show the materials: "
                    + String.join("; ", failed)
                    + ". The command run takes them from the pixels instead."));
  }

  private static Stream<Doubt> ofFixed(Substitution.Fixed fixed) {
    return fixed.materials().stream()
        .filter(known -> known.twin() != null)
        .map(
            known ->
                new Doubt(
                    false,
                    "fixed-twin",
                    "'"
                        + known.twin()
                        + "' was found close to the given '"
                        + known.name()
                        + "', and yet differs too much to be replaced by it. If they are one material, it has taken that one's area: take the given spectrum from this image."));
  }
}
