package io.unmix.internal.stage.outcome;

import io.unmix.internal.method.choice.Match;
import io.unmix.internal.stage.known.Featureless;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The library's spectra that came closest to each material.
 *
 * @param errorPercent of the clusters with the chosen spectra; null if they only gave names
 * @param blindErrorPercent the same with as many of the image's own
 */
public record Matches(
    List<Material> materials, @Nullable Double errorPercent, @Nullable Double blindErrorPercent) {
  /**
   * One material of the result.
   *
   * @param closest the best first
   */
  public record Material(String name, List<Spectrum> closest) {}

  /**
   * One spectrum of the library.
   *
   * @param number counted from 1
   * @param errorRisePercent with it in the material's place; null if it only gave a name
   */
  public record Spectrum(
      String name, int number, double angleDegrees, @Nullable Double errorRisePercent) {}

  /** Puts the names of the materials and of the library's spectra to some matches. */
  public static List<Material> named(
      List<String> materials, List<Match> matches, List<String> library) {
    return IntStream.range(0, materials.size())
        .mapToObj(
            i ->
                new Material(
                    materials.get(i),
                    matches.get(i).ranking().stream()
                        .map(
                            one ->
                                new Spectrum(
                                    library.get(one.index()),
                                    one.index() + 1,
                                    one.angleDegrees(),
                                    one.errorRisePercent()))
                        .toList()))
        .toList();
  }

  /** These matches after some materials have got new names. */
  public Matches renamed(List<String> before, List<String> after) {
    UnaryOperator<String> renaming =
        name -> before.contains(name) ? after.get(before.indexOf(name)) : name;
    return new Matches(
        materials.stream().map(one -> new Material(renaming.apply(one.name), one.closest)).toList(),
        errorPercent,
        blindErrorPercent);
  }

  /** By material, the place in the library of its closest spectrum. Featureless ground has none. */
  public int[] best() {
    return materials.stream()
        .filter(material -> !material.name.equals(Featureless.NAME))
        .mapToInt(material -> material.closest.get(0).number - 1)
        .toArray();
  }
}
