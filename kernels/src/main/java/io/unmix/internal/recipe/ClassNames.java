package io.unmix.internal.recipe;

import io.unmix.diagnostics.Notice;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Decides which labels name the same class. Each class keeps the spelling that comes first. */
final class ClassNames {
  private ClassNames() {}

  private static String composed(String label) {
    return Normalizer.normalize(label, Normalizer.Form.NFC);
  }

  private static List<String> merged(List<String> labels, UnaryOperator<String> key) {
    Map<String, String> first = new HashMap<>();
    return labels.stream()
        .map(label -> first.computeIfAbsent(key.apply(label), unused -> label))
        .toList();
  }

  /** Neither Unicode form nor letter case counts, as in the Python package {@code mesma}. */
  static List<String> folded(List<String> labels) {
    return merged(labels, label -> composed(label).toLowerCase(Locale.ROOT));
  }

  /** Letter case counts, as it does in chemical formulas, but draws a notice. */
  static List<String> distinct(List<String> labels, Consumer<Notice> notices) {
    List<String> own = merged(labels, ClassNames::composed);
    List<String> folded = folded(labels);
    IntStream.range(0, own.size())
        .filter(j -> !own.get(j).equals(folded.get(j)))
        .mapToObj(
            j ->
                Notice.warning(
                    "class-case",
                    "The classes '"
                        + folded.get(j)
                        + "' and '"
                        + own.get(j)
                        + "' differ only in letter case, and are mapped apart. If they are one, spell them alike."))
        .distinct()
        .forEach(notices);
    return own;
  }
}
