package io.unmix.internal.recipe;

import io.unmix.internal.abundance.AbundanceOptions;
import io.unmix.internal.choice.LibraryOptions;
import io.unmix.internal.linalg.Spectra;
import io.unmix.internal.option.Settings;
import io.unmix.internal.passes.Progress;
import io.unmix.internal.passes.Stages;
import io.unmix.internal.passes.Survey;
import io.unmix.internal.passes.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Compares the scale of given spectra with the image's, file by file. */
final class Scaling {
  /** Spectra this many times brighter or darker than the image are on another scale. */
  private static final double OTHER_SCALE = 20;

  private Scaling() {}

  /** Cover needs one scale, so a factor of 100 or 10000 is settled. Otherwise it is only told. */
  static Materials settle(Materials given, Survey survey, Settings settings, Stages stages) {
    double[][] spectra = given.endmembers().spectra();
    List<String> origins = given.origins();
    Map<Long, List<String>> byPower = new TreeMap<>();
    Map<Long, Double> ratios = new HashMap<>();
    boolean settles = settings.get(AbundanceOptions.COVER) && !settings.has(LibraryOptions.SCALE);
    for (String origin : origins.stream().distinct().toList()) {
      int[] own =
          IntStream.range(0, spectra.length).filter(j -> origins.get(j).equals(origin)).toArray();
      double alike = ratioOfAlike(survey.probe(), Spectra.select(spectra, own));
      long power = Math.round(Math.log10(alike) / 2);
      if (alike > 0
          && Double.isFinite(alike)
          && power != 0
          && Math.max(alike, 1 / alike) > OTHER_SCALE) {
        byPower.computeIfAbsent(power, key -> new ArrayList<>()).add(origin);
        ratios.putIfAbsent(power, alike);
        for (int j = 0; j < own.length && settles && Math.abs(power) <= 2; j++) {
          spectra[own[j]] = Spectra.scaled(spectra[own[j]], Math.pow(100, (double) power));
        }
      }
    }
    boolean common = byPower.size() == 1 && byPower.values().iterator().next().containsAll(origins);
    byPower.forEach(
        (power, files) ->
            stages.notice(
                notice(
                    files.size() > 3
                        ? files.get(0) + " and " + (files.size() - 1) + " more files"
                        : String.join(" and ", files),
                    ratios.getOrDefault(power, 1.0),
                    settles && Math.abs(power) <= 2,
                    common,
                    settings)));
    return given.with(spectra);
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

  private static String notice(
      String files, double ratio, boolean settled, boolean common, Settings settings) {
    String seen =
        "The image's values are about " + Words.rounded(ratio, 2) + " times those of " + files;
    if (settled) {
      return seen
          + settings.message(
              ", which is therefore multiplied by %s. %s gives another factor.",
              Words.rounded(Math.pow(100, (double) Math.round(Math.log10(ratio) / 2)), 1),
              LibraryOptions.SCALE);
    }
    if (settings.get(AbundanceOptions.SUM_TO_ONE) || settings.get(AbundanceOptions.COVER)) {
      return Progress.warning(
          seen
              + settings.message(
                  ". Abundances that add up to one cannot make up for that, so the maps are probably wrong. %s multiplies the spectra.",
                  LibraryOptions.SCALE));
    }
    if (!common) {
      return Progress.warning(
          seen
              + settings.message(
                  ", unlike the other spectra, so their abundances cannot be compared. Give %s once for each file, or %s.",
                  LibraryOptions.SCALE, AbundanceOptions.COVER));
    }
    return settings.get(AbundanceOptions.FRACTIONS)
        ? seen + ". A factor that all spectra share does not change the fractions."
        : Progress.warning(
            seen
                + settings.message(
                    ", so abundances will be far from fractions. %s multiplies the spectra, and %s or %s gives fractions.",
                    LibraryOptions.SCALE, AbundanceOptions.COVER, AbundanceOptions.FRACTIONS));
  }
}
