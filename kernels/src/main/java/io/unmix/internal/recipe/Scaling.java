package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.choice.LibraryOptions;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import io.unmix.internal.nnls.Abundances;
import io.unmix.internal.nnls.ActiveSet;
import io.unmix.internal.nnls.Dictionary;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Survey;
import io.unmix.internal.passes.Words;
import io.unmix.internal.transform.Reflectance;
import io.unmix.internal.transform.TransformOptions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Compares the scale of given spectra with the image's, file by file. */
final class Scaling {
  /**
   * Spectra this many times brighter or darker than the pixels most like them are on another scale.
   */
  private static final double OTHER_SCALE = 20;

  /** Reflectance as a fraction stays below this, and in percent below a hundred times as much. */
  private static final double BRIGHTEST = 1.5;

  /** A later guess at the factors must leave at most this share of an earlier one's mismatch. */
  private static final double BETTER = 0.5;

  private static final int MOST_FILES = 8;

  private Scaling() {}

  /** Refuses given spectra that are not in the units which the transform needs. */
  static void requireReflectance(Endmembers given, Settings settings) {
    Reflectance.neededBy(settings)
        .ifPresent(
            method -> Reflectance.require(method, given.spectra(), settings, LibraryOptions.SCALE));
  }

  /**
   * Settles a factor of 100 or 10000 for a method that needs {@code oneScale}, and otherwise only
   * tells of it.
   */
  static Materials settle(
      Materials given, Survey survey, boolean oneScale, Settings settings, Stages stages) {
    List<String> origins = given.origins();
    if (origins.isEmpty()
        || survey.brightness() == 0
        || TransformOptions.chosen(settings, TransformOptions.Name.CONTINUUM)) {
      return given;
    }
    double[][] spectra = given.endmembers().spectra();
    int[] powers = powers(survey.probe(), spectra, origins);
    boolean settles =
        oneScale
            && !settings.has(LibraryOptions.SCALE)
            && Arrays.stream(powers).allMatch(power -> Math.abs(power) <= 2);
    int[] different = Arrays.stream(powers).distinct().toArray();
    for (int power : Arrays.stream(different).filter(power -> power != 0).toArray()) {
      List<String> files =
          IntStream.range(0, powers.length)
              .filter(j -> powers[j] == power)
              .mapToObj(origins::get)
              .distinct()
              .toList();
      String seen =
          "The image's values are about "
              + Words.rounded(
                  different.length == 1 && !settles
                      ? ratioOfAlike(survey.probe(), spectra)
                      : Math.pow(100, power),
                  2)
              + " times those of "
              + (files.size() > 3
                  ? files.get(0) + " and " + (files.size() - 1) + " more files"
                  : String.join(" and ", files));
      stages.notice(
          settles
              ? Notice.note(
                  "library-scaled",
                  seen
                      + settings.message(
                          ", which is therefore multiplied by that. %s gives another factor.",
                          LibraryOptions.SCALE))
              : advice(seen, different.length == 1, oneScale, settings));
    }
    return settles ? given.with(scaled(spectra, powers)) : given;
  }

  /**
   * By spectrum, the power of 100 that brings it to the pixels' scale. A file's own brightness does
   * not tell: it may hold nothing but water. So values are first read as reflectance, and other
   * guesses win only if the probe's abundances then add up to one much better.
   */
  private static int[] powers(double[][] probe, double[][] spectra, List<String> origins) {
    int image = unit(probe);
    Map<String, Integer> units = new HashMap<>();
    int[] asReflectance =
        origins.stream()
            .mapToInt(
                origin ->
                    image
                        - units.computeIfAbsent(
                            origin,
                            file ->
                                unit(
                                    IntStream.range(0, spectra.length)
                                        .filter(j -> origins.get(j).equals(file))
                                        .mapToObj(j -> spectra[j])
                                        .toArray(double[][]::new))))
            .toArray();
    int[] none = new int[spectra.length];
    List<int[]> guesses =
        List.of(none, shifted(probe, spectra, none), shifted(probe, spectra, asReflectance));
    if (units.size() == 1
        && guesses.stream().allMatch(guess -> Arrays.equals(guess, asReflectance))) {
      return none;
    }
    Dictionary dictionary = Dictionary.of(spectra);
    Abundances free = ActiveSet.solve(dictionary, dictionary.correlate(probe));
    int[] best = asReflectance;
    // Among a few files, each may be off by itself.
    for (String file :
        units.size() > 1 && units.size() <= MOST_FILES
            ? origins.stream().distinct().toList()
            : List.<String>of()) {
      for (int step : new int[] {-1, 1}) {
        int[] earlier = best;
        best =
            better(
                free,
                best,
                IntStream.range(0, none.length)
                    .map(j -> earlier[j] + (origins.get(j).equals(file) ? step : 0))
                    .toArray());
      }
    }
    for (int[] guess : guesses) {
      best = better(free, best, guess);
    }
    return best;
  }

  private static int[] better(Abundances free, int[] earlier, int[] guess) {
    return mismatch(free, guess) < BETTER * mismatch(free, earlier) ? guess : earlier;
  }

  /**
   * 0 for fractions, 1 for percent and 2 for ten-thousandths. Spikes and a few odd spectra do not
   * count.
   */
  private static int unit(double[][] spectra) {
    double[] levels =
        Arrays.stream(spectra)
            .mapToDouble(
                spectrum -> Arrays.stream(spectrum).sorted().toArray()[spectrum.length * 9 / 10])
            .sorted()
            .toArray();
    double level = levels[levels.length * 9 / 10];
    return level < BRIGHTEST ? 0 : level < 100 * BRIGHTEST ? 1 : 2;
  }

  /** Raises or lowers all powers alike if the scaled spectra are still off the pixels' scale. */
  private static int[] shifted(double[][] probe, double[][] spectra, int[] powers) {
    double ratio = ratioOfAlike(probe, scaled(spectra, powers));
    int more =
        Double.isFinite(ratio) && Math.max(ratio, 1 / ratio) > OTHER_SCALE
            ? (int) Math.round(Math.log10(ratio) / 2)
            : 0;
    return Arrays.stream(powers).map(power -> power + more).toArray();
  }

  private static double[][] scaled(double[][] spectra, int[] powers) {
    return IntStream.range(0, spectra.length)
        .mapToObj(j -> Spectra.scaled(spectra[j], Math.pow(100, powers[j])))
        .toArray(double[][]::new);
  }

  /** The mean squared logarithm of the pixels' sums, plus what a tenth more or less light gives. */
  private static double mismatch(Abundances free, int[] powers) {
    double[] factors = Arrays.stream(powers).mapToDouble(power -> Math.pow(100, -power)).toArray();
    return 0.01
        + IntStream.range(0, free.errors().length)
            .mapToDouble(p -> Spectra.dot(free.pixel(p), factors))
            .filter(sum -> sum > 0)
            .map(sum -> Math.pow(Math.log(sum), 2))
            .average()
            .orElse(0);
  }

  /** The usual ratio of norms among those pixels and spectra that are most alike in shape. */
  private static double ratioOfAlike(double[][] probe, double[][] spectra) {
    double[][] shapes = Arrays.stream(spectra).map(Spectra::unit).toArray(double[][]::new);
    double[] cosines = new double[probe.length];
    double[] ratios = new double[probe.length];
    for (int p = 0; p < probe.length; p++) {
      double[] likeness = Spectra.products(shapes, Spectra.unit(probe[p]));
      int nearest = Spectra.argmax(likeness);
      cosines[p] = likeness[nearest];
      ratios[p] = Spectra.norm(probe[p]) / Spectra.norm(spectra[nearest]);
    }
    double[] best =
        Arrays.stream(Spectra.largest(cosines, (probe.length + 1) / 2))
            .mapToDouble(p -> ratios[p])
            .sorted()
            .toArray();
    return best[best.length / 2];
  }

  private static Notice advice(String seen, boolean common, boolean oneScale, Settings settings) {
    if (settings.get(AbundanceOptions.SUM_TO_ONE) || oneScale) {
      return Notice.warning(
          "library-scale",
          seen
              + settings.message(
                  ". This method cannot make up for that, so the maps are probably wrong. %s multiplies the spectra.",
                  LibraryOptions.SCALE));
    }
    if (!common) {
      return Notice.warning(
          "library-scale",
          seen
              + settings.message(
                  ", unlike the other spectra, so their abundances cannot be compared. Give %s once for each file, or %s.",
                  LibraryOptions.SCALE, AbundanceOptions.COVER));
    }
    return AbundanceOptions.rescales(settings)
        ? Notice.note(
            "library-scale",
            seen + ". A factor that all spectra share does not change the fractions.")
        : Notice.warning(
            "library-scale",
            seen
                + settings.message(
                    ", so abundances will be far from fractions. %s multiplies the spectra, and %s or %s gives fractions.",
                    LibraryOptions.SCALE, AbundanceOptions.COVER, AbundanceOptions.FRACTIONS));
  }
}
