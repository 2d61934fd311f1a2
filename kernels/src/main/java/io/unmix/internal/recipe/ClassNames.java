package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import io.unmix.error.BadInputException;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Decides which labels name the same class, in libraries, in layers and in references. */
public final class ClassNames {
  private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cf}\\u034f\\ufe00-\\ufe0f]");
  private static final Pattern SPACES = Pattern.compile("[\\p{Z}\\p{Cc}]+");

  /** What joins words. At either end, or between digits, it may be a sign or part of a code. */
  private static final Pattern JOINT =
      Pattern.compile("(?<=\\p{L})[ _\\p{Pd}]+(?=[\\p{L}\\d])|(?<=\\d)[ _\\p{Pd}]+(?=\\p{L})");

  /** A symbol whose letter case may carry meaning, as in Co and CO. */
  private static final Pattern SYMBOL = Pattern.compile("\\p{Lu}\\p{L}{1,2}\\d*");

  private ClassNames() {}

  /** A label without what cannot be seen, and with plain single spaces. */
  public static String visible(String label) {
    return SPACES.matcher(INVISIBLE.matcher(label).replaceAll("")).replaceAll(" ").strip();
  }

  /** The same for all spellings of a name, and empty for a blank one. */
  public static String key(String label) {
    String plain = visible(Normalizer.normalize(label, Normalizer.Form.NFKC));
    return JOINT
        .matcher(plain.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT))
        .replaceAll("")
        .replaceFirst("^(-?\\d+)\\.0+$", "$1");
  }

  /** The place of each of some names among others; -1 if it is not there. */
  public static int[] places(List<String> names, List<String> among) {
    List<String> keys = among.stream().map(ClassNames::key).toList();
    return names.stream()
        .mapToInt(name -> among.contains(name) ? among.indexOf(name) : keys.indexOf(key(name)))
        .toArray();
  }

  /** Each label in the spelling that its class has first. */
  public static List<String> distinct(List<String> labels, Consumer<Notice> notices) {
    Map<String, String> first = new HashMap<>();
    Set<String> seen = new HashSet<>();
    for (String label : labels) {
      String own = visible(label);
      String name = first.computeIfAbsent(key(label), key -> own);
      if (!name.equals(own) && seen.add(own)) {
        if (SYMBOL.matcher(name).matches() && SYMBOL.matcher(own).matches()) {
          throw new BadInputException(
              "the classes '"
                  + name
                  + "' and '"
                  + own
                  + "' may be one or two. Spell them alike, or let them differ in more than letter case");
        }
        notices.accept(Notice.note("class-merged", "'" + own + "' counts as '" + name + "'."));
      }
    }
    return labels.stream().map(label -> first.getOrDefault(key(label), label)).toList();
  }
}
