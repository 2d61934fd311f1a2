package io.unmix.internal.option;

import java.util.ArrayList;
import java.util.List;

/** The options of one subject, which the help lists under one heading. */
public final class OptionGroup implements OptionSet {
  private final String heading;
  private final List<Option<?>> options = new ArrayList<>();

  /** Starts a group, which the static initializer of its class then fills. */
  public OptionGroup(String heading) {
    this.heading = heading;
  }

  /** Starts to declare an option. */
  public <T> Option.Builder<T> option(String name, String label, ValueType<T> type) {
    return new Option.Builder<>(heading, name, label, type, options::add);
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

  /** Its title in the help. */
  public String heading() {
    return heading;
  }

  @Override
  public List<Option<?>> options() {
    return List.copyOf(options);
  }

  /** Refuses a value out of range, and an option that the others leave no meaning. */
  public void check(Settings settings) {
    options.forEach(option -> option.check(settings));
  }
}
