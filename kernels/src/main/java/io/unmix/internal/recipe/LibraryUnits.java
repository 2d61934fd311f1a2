package io.unmix.internal.recipe;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.model.Endmembers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds which spectra of a library run from 0 to 1, to 100 or to 10000. The size of their values
 * decides, unless the image fits another reading much better. Only the differences between the
 * units matter here, so the image may be on any scale.
 */
final class LibraryUnits {
  /** Of more groups, none is tried by itself. */
  private static final int MOST_GROUPS = 8;

  /** Land is seldom this many times as bright as water. */
  private static final double CONTRAST = 60;

  /** Pixels that resemble two files' spectra are brighter beside one by less than this factor. */
  private static final double UNEVEN = 2.2;

  /** A mismatch below this shows the pixels to be exact mixtures. */
  private static final double EXACT = 1.2 * Brightness.LEAST_MISMATCH;

  /** No reading can be much better than one with this mismatch, so none is tried. */
  private static final double GOOD = Brightness.BETTER * Brightness.LEAST_MISMATCH;

  private static final int FEWEST_MATCHES = 3;
  private static final double[] OTHER_FACTORS = {10, 0.1, 100, 0.01, 1000, 0.001};
  private static final Pattern DARK = Pattern.compile("(?i)shad(e|ow)|water|black");

  /**
   * The spectra of one file whose values are of one size.
   *
   * @param head the place of that file's brightest group
   */
  private record Group(String origin, int[] members, double level, int head) {}

  private final Endmembers library;
  private final double[][] spectra;
  private final Brightness image;
  private final List<Group> groups = new ArrayList<>();

  /** By group, as a power of 100. */
  private int[] units;

  private double mismatch = Brightness.LEAST_MISMATCH;

  /** With {@code whole}, each origin is known to be on one scale. */
  LibraryUnits(Endmembers library, List<String> origins, boolean whole, Brightness image) {
    this.library = library;
    this.image = image;
    spectra = library.spectra();
    group(origins, whole);
    units = new int[groups.size()];
    for (int g = 0; g < units.length; g++) {
      units[g] = unitByValues(g);
    }
    if (groups.size() > 1) {
      mismatch = mismatch(factors(units));
      for (int g = 1; g < units.length && units.length <= MOST_GROUPS; g++) {
        Group group = groups.get(g);
        double brighter = groups.get(leader(g)).level;
        consider(with(g, Brightness.unit(group.level)), Brightness.MOST_MISMATCH);
        // Spectra that are made far too dark pass for shade, and so mend any sum a little.
        boolean plausible =
            brighter < CONTRAST * group.level || Brightness.isDarkBeside(group.level, brighter);
        if (plausible || group.head != g) {
          consider(with(g, units[leader(g)]), plausible ? Brightness.MOST_MISMATCH : EXACT);
        }
      }
    }
  }

  /** The brightest group comes first. */
  private void group(List<String> origins, boolean whole) {
    double[] levels = Arrays.stream(spectra).mapToDouble(Brightness::level).toArray();
    Map<Map.Entry<String, Integer>, List<Integer>> members = new LinkedHashMap<>();
    for (int j = 0; j < levels.length; j++) {
      String origin = origins.get(j);
      int unit = whole || origin.equals(GivenSpectra.IMAGE) ? 0 : Brightness.unit(levels[j]);
      members.computeIfAbsent(Map.entry(origin, unit), key -> new ArrayList<>()).add(j);
    }
    Map<String, Integer> heads = new LinkedHashMap<>();
    members.values().stream()
        .map(
            own ->
                new Group(
                    origins.get(own.get(0)),
                    own.stream().mapToInt(j -> j).toArray(),
                    Brightness.quantile(own.stream().mapToDouble(j -> levels[j]).toArray(), 0.5),
                    0))
        .sorted(Comparator.comparingDouble(Group::level).reversed())
        .forEachOrdered(
            own ->
                groups.add(
                    new Group(
                        own.origin,
                        own.members,
                        own.level,
                        heads.computeIfAbsent(own.origin, origin -> groups.size()))));
  }

  /** A group shares the unit of its file, or of the brightest file, if its values allow that. */
  private int unitByValues(int g) {
    Group group = groups.get(g);
    int own = Brightness.unit(group.level);
    boolean part = group.head != g;
    int leader = leader(g);
    double brighter = groups.get(leader).level;
    boolean dark = Arrays.stream(group.members).allMatch(this::isDark);
    // Water and shade never reflect a fifth of the light, as their own unit would have them.
    boolean follows =
        Brightness.areAlike(group.level, brighter)
            || (Brightness.isDarkBeside(group.level, brighter)
                && brighter < CONTRAST * group.level
                && (part || own != Brightness.unit(image.level())))
            || (dark && (part || Brightness.isDarkBeside(3.5 * group.level, brighter)));
    return g > 0 && follows ? units[leader] : own;
  }

  /** The brightest group of its file; for that one, the brightest of all. */
  private int leader(int g) {
    return groups.get(g).head == g ? 0 : groups.get(g).head;
  }

  private boolean isDark(int j) {
    String label = library.grouped() ? library.classes().labels().get(j) : "";
    return Brightness.isFlat(spectra[j]) || DARK.matcher(library.names().get(j) + label).find();
  }

  private int[] with(int g, int unit) {
    int[] other = units.clone();
    other[g] = unit;
    return other;
  }

  /** Takes other units if the pixels favour them, and their mismatch is below a limit. */
  private void consider(int[] other, double most) {
    if (mismatch > GOOD && !Arrays.equals(other, units)) {
      double its = mismatch(factors(other));
      if (its < Math.min(mismatch / Brightness.BETTER, most)) {
        units = other;
        mismatch = its;
      }
    }
  }

  private double mismatch(double[] factors) {
    double[][] scaled = times(factors);
    double ratio = image.ratioTo(scaled);
    double least = Double.POSITIVE_INFINITY;
    // The ratio is rough where dark and bright spectra have one shape.
    for (double factor : new double[] {1, 2, 0.5, 4, 0.25}) {
      if (least > GOOD) {
        least = Math.min(least, image.mismatch(scaled, factor * ratio));
      }
    }
    return least;
  }

  private double[] factors(int[] byGroup) {
    double[] factors = new double[spectra.length];
    for (int g = 0; g < byGroup.length; g++) {
      for (int j : groups.get(g).members) {
        factors[j] = Math.pow(100, byGroup[0] - byGroup[g]);
      }
    }
    return factors;
  }

  /** By spectrum, what brings it to the scale of the brightest ones. */
  double[] factors() {
    return factors(units);
  }

  /** The spectra, each times its own factor. */
  double[][] times(double[] factors) {
    return IntStream.range(0, spectra.length)
        .mapToObj(j -> Spectra.scaled(spectra[j], factors[j]))
        .toArray(double[][]::new);
  }

  /** Whether the spectra are in more than one unit. */
  boolean differ() {
    return Arrays.stream(units).distinct().count() > 1;
  }

  /** The level of the brightest spectra. */
  double level() {
    return groups.get(0).level;
  }

  /** Why the {@link #factors} cannot be trusted, if they cannot. */
  Optional<String> doubt() {
    for (int g = 0; g < units.length; g++) {
      Group group = groups.get(g);
      boolean apart = units[g] != units[group.head];
      if ((apart && mismatch(factors(with(g, units[group.head]))) < Brightness.BETTER * mismatch)
          || (units[g] != units[0] && mismatch > Brightness.MOST_MISMATCH)) {
        return Optional.of(
            name(group)
                + " has far lower values than "
                + name(groups.get(apart ? group.head : 0))
                + ", and the image does not show whether it is darker or on another scale");
      }
    }
    return IntStream.range(0, units.length <= MOST_GROUPS ? units.length : 0)
        .filter(g -> groups.get(g).head == g && !groups.get(g).origin.equals(GivenSpectra.IMAGE))
        .filter(g -> (differ() && isUneven(g)) || fitsAnotherFactor(g))
        .mapToObj(
            g ->
                name(groups.get(g))
                    + " seems to be on another scale than the spectra from elsewhere")
        .findFirst();
  }

  /**
   * Whether the pixels that resemble a file's spectra call for another factor than the rest. If too
   * few tell, only water and shade may be far darker than the other files.
   */
  private boolean isUneven(int head) {
    Set<Integer> own = members(head).boxed().collect(Collectors.toSet());
    Map<Boolean, List<Brightness.Match>> matches =
        image.matches(times(factors())).stream()
            .collect(Collectors.partitioningBy(match -> own.contains(match.spectrum())));
    List<Brightness.Match> its = matches.getOrDefault(true, List.of());
    List<Brightness.Match> rest = matches.getOrDefault(false, List.of());
    if (its.size() < FEWEST_MATCHES) {
      return share(head) < 1 / (2 * UNEVEN) && !members(head).allMatch(this::isDark);
    }
    double ratio = Brightness.ratio(its);
    double expected =
        rest.size() < FEWEST_MATCHES ? Brightness.nearestUnit(ratio) : Brightness.ratio(rest);
    // Mixtures with water resemble land and are far darker, but their sums are right.
    return Brightness.distance(ratio, expected) > UNEVEN
        && (rest.size() < FEWEST_MATCHES || mismatch > EXACT);
  }

  /** A file's level as a share of that of the brightest other file, in one unit. */
  private double share(int head) {
    IntToDoubleFunction level = g -> groups.get(g).level / Math.pow(100, units[g]);
    return level.applyAsDouble(head)
        / IntStream.range(0, units.length)
            .filter(g -> groups.get(g).head != head)
            .mapToDouble(level)
            .max()
            .orElse(level.applyAsDouble(head));
  }

  private IntStream members(int head) {
    return groups.stream()
        .filter(group -> group.head == head)
        .flatMapToInt(group -> Arrays.stream(group.members));
  }

  /** Whether a file is off by a factor that no unit explains, such as 10 or 255. */
  private boolean fitsAnotherFactor(int head) {
    if (mismatch < 3 * Brightness.LEAST_MISMATCH
        || groups.stream().allMatch(group -> group.head == head)) {
      return false;
    }
    double share = share(head);
    return Arrays.stream(OTHER_FACTORS)
        .filter(factor -> Brightness.distance(factor * share, 1) < Brightness.distance(share, 1))
        .anyMatch(
            factor -> {
              double[] factors = factors();
              members(head).forEach(j -> factors[j] *= factor);
              return mismatch(factors) < Math.min(mismatch / 3, 2.5 * Brightness.LEAST_MISMATCH);
            });
  }

  private String name(Group group) {
    return "'" + library.names().get(group.members[0]) + "' of " + group.origin;
  }
}
