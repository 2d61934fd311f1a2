package io.unmix.internal.option;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The options of one subject. A front end offers whole groups, so it cannot miss an option. */
public final class OptionGroup {
  private final String heading;
  private final List<Option<?>> options = new ArrayList<>();

  /** Starts a group, which the static initializer of its class then fills. */
  public OptionGroup(String heading) {
    this.heading = heading;
  }

  /** Starts to declare an option. */
  public <T> Option.Builder<T> option(String name, String label, ValueType<T> type) {
    return new Option.Builder<>(name, label, type, options::add);
  }

  /** Starts to declare one that is off unless it is given. */
  public Option.Builder<Boolean> toggle(String name) {
    return option(name, "", ValueType.SWITCH).byDefault(false);
  }

  /** Starts to declare a whole number of at least 1. */
  public Option.Builder<Integer> count(String name, String label) {
    return option(name, label, ValueType.INTEGER).mustBe("at least 1", value -> value >= 1);
  }

  /** Starts to declare a choice among the constants of an enum. */
  public <E extends Enum<E>> Option.Builder<E> word(String name, E fallback) {
    return option(name, "NAME", ValueType.words(fallback.getDeclaringClass())).byDefault(fallback);
  }

  /** Adds an option of another group, for a front end that does not offer the rest of that one. */
  public OptionGroup sharing(Option<?> option) {
    options.add(option);
    return this;
  }

  /** Its title in the help. */
  public String heading() {
    return heading;
  }

  /** In the order of their declarations. */
  public List<Option<?>> options() {
    return List.copyOf(options);
  }

  /** Refuses a value out of range, and an option that the others leave no meaning. */
  public void check(Settings settings) {
    options.forEach(option -> option.check(settings));
  }

  /** The options of several groups. */
  public static List<Option<?>> all(OptionGroup... groups) {
    return Arrays.stream(groups).flatMap(group -> group.options.stream()).toList();
  }
}
