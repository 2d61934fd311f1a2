package io.unmix.internal.library;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.stage.screening.Fill;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Finds the numbers that stand for a missing value in a library that does not declare them. */
public final class FillValues {

  private FillValues() {}

  /** The library with them marked as missing. They count only if no true value comes near. */
  public static Library marked(Library library, Consumer<Notice> notices) {
    double[] low =
        library.pieces().stream()
            .flatMap(part -> Arrays.stream(part.spectra()))
            .flatMapToDouble(Arrays::stream)
            .filter(value -> value < -500 && value > -1e30)
            .distinct()
            .limit(2)
            .toArray();
    if (low.length != 1 || !Fill.isUsual(low[0])) {
      return library;
    }
    notices.accept(
        Notice.note(
            "library-fill",
            "Taking " + (long) low[0] + " in " + library.file().name() + " for a missing value."));
    List<Library> parts = library.pieces().stream().map(part -> without(part, low[0])).toList();
    return parts.size() == 1
        ? parts.get(0)
        : Library.joined(library.file(), parts).with(library.metadata());
  }

  private static Library without(Library part, double fill) {
    return part.with(
        part.names(),
        Arrays.stream(part.spectra())
            .map(spectrum -> Arrays.stream(spectrum).map(v -> v == fill ? Double.NaN : v).toArray())
            .toArray(double[][]::new));
  }
}
