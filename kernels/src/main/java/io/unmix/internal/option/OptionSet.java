package io.unmix.internal.option;

import java.util.Arrays;
import java.util.List;

/** One option or a group of them, so that a task can list both alike. */
public interface OptionSet {
  /** In the order of their declarations. */
  List<Option<?>> options();

  /** The options of several sets. */
  static List<Option<?>> all(OptionSet... sets) {
    return Arrays.stream(sets).flatMap(set -> set.options().stream()).toList();
  }
}
