package io.unmix.internal.method.choice;

import io.unmix.internal.math.linalg.Spectra;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The library spectrum that stands for a material, and those that came close.
 *
 * @param ranking the best first
 */
public record Match(List<Candidate> ranking) {
  private static final int LISTED = 4;

  /**
   * One spectrum of the library.
   *
   * @param angleDegrees to the material's spectrum
   * @param errorRisePercent how much larger the scene's error is with it; null if none was tried
   */
  public record Candidate(int index, double angleDegrees, @Nullable Double errorRisePercent) {}

  /** The library's spectra that are closest in angle to one that was found. */
  public static Match byAngle(double[] spectrum, double[][] library) {
    double[] closeness =
        Arrays.stream(library)
            .mapToDouble(other -> Spectra.norm(other) > 0 ? -Spectra.angle(spectrum, other) : -90)
            .toArray();
    return new Match(
        Arrays.stream(Spectra.largest(closeness, LISTED))
            .mapToObj(j -> new Candidate(j, -closeness[j], null))
            .toList());
  }

  /** Given the squared error with each spectrum in the chosen one's place; infinite if untried. */
  public static Match byError(int chosen, double[] errors, double[][] library) {
    IntStream others =
        Arrays.stream(Spectra.largest(Spectra.scaled(errors, -1), LISTED))
            .filter(j -> j != chosen && Double.isFinite(errors[j]));
    double least = Math.max(Double.MIN_NORMAL, errors[chosen]);
    return new Match(
        IntStream.concat(IntStream.of(chosen), others)
            .limit(LISTED)
            .mapToObj(
                j ->
                    new Candidate(
                        j,
                        j == chosen ? 0 : Spectra.angle(library[chosen], library[j]),
                        100 * (Math.sqrt(Math.max(least, errors[j])) / Math.sqrt(least) - 1)))
            .toList());
  }
}
