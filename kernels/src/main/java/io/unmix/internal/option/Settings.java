package io.unmix.internal.option;

import io.unmix.error.BadInputException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The options that were given, and how their giver spells them. It never changes. */
public final class Settings implements Serializable {
  private static final long serialVersionUID = 1;

  /** Nothing is given, by a program. */
  public static final Settings NONE = none(Spelling.NAMES);

  private final Spelling spelling;

  /** By name. Null stands for an option that was given as unset. */
  private final Map<String, @Nullable Object> values;

  private Settings(Spelling spelling, Map<String, @Nullable Object> values) {
    this.spelling = spelling;
    this.values = values;
  }

  /** Nothing is given. */
  public static Settings none(Spelling spelling) {
    return new Settings(spelling, new HashMap<>());
  }

  /** A copy in which an option has the given value. */
  public <T> Settings with(Option<T> option, @Nullable T value) {
    Map<String, @Nullable Object> more = new HashMap<>(values);
    more.put(option.name(), value);
    return new Settings(spelling, more);
  }

  /** A copy in which an option has the value parsed from a text. */
  public <T> Settings withText(Option<T> option, String text) {
    return with(option, option.parse(text, this));
  }

  /**
   * A copy in which the option of this name has the given value, which may be text. Refuses a name
   * that is not among those offered.
   */
  public Settings withNamed(List<Option<?>> offered, String name, Object value) {
    for (Option<?> option : offered) {
      if (option.name().equals(name)) {
        return withText(option, value.toString());
      }
    }
    throw refusal("'%s' is not an option here. These are: %s", name, offered);
  }

  /** A copy with values by name, as {@link #describe} gives them. Null values are skipped. */
  public Settings withAll(List<Option<?>> offered, Map<String, @Nullable Object> described) {
    Settings all = this;
    for (Map.Entry<String, @Nullable Object> entry : described.entrySet()) {
      Object value = entry.getValue();
      all = value == null ? all : all.withNamed(offered, entry.getKey(), value);
    }
    return all;
  }

  /** A copy in which any of these options that is at its default counts as not given. */
  public Settings withoutDefaults(List<Option<?>> options) {
    Map<String, @Nullable Object> fewer = new HashMap<>(values);
    options.forEach(option -> fewer.remove(option.name(), option.fallback().orElse(null)));
    return new Settings(spelling, fewer);
  }

  /** A copy in which the listed options take their values from {@code others}, if given there. */
  public Settings overlaidBy(Settings others, List<Option<?>> options) {
    Map<String, @Nullable Object> more = new HashMap<>(values);
    options.stream()
        .filter(others::has)
        .forEach(option -> more.put(option.name(), others.values.get(option.name())));
    return new Settings(spelling, more);
  }

  /** A copy in which some options count as not given. */
  public Settings without(OptionSet some) {
    Map<String, @Nullable Object> fewer = new HashMap<>(values);
    some.options().forEach(option -> fewer.remove(option.name()));
    return new Settings(spelling, fewer);
  }

  /** Whether the option was given. */
  public boolean has(Option<?> option) {
    return values.containsKey(option.name());
  }

  /** Its value, its default, or nothing. */
  @SuppressWarnings("unchecked") // Only with() stores values, each under an option of its type.
  public <T> Optional<T> find(Option<T> option) {
    return Optional.ofNullable((T) values.get(option.name())).or(option::fallback);
  }

  /** The value of an option that has a default or is required. */
  public <T> T get(Option<T> option) {
    return find(option).orElseThrow(() -> refusal("%s must be given", option));
  }

  /** Whether its value is not its default. */
  public boolean changes(Option<?> option) {
    return !find(option).equals(option.fallback());
  }

  /** Those of some options that apply, by name, each with its {@link Option#plainValue}. */
  public Map<String, @Nullable Object> describe(List<Option<?>> options) {
    Map<String, @Nullable Object> described = new LinkedHashMap<>();
    options.stream()
        .filter(option -> option.appliesTo(this))
        .forEach(option -> described.put(option.name(), option.plainValue(this)));
    return described;
  }

  /** A message that names options as their giver does; see {@link Spelling#format}. */
  public String message(String template, @Nullable Object... arguments) {
    return spelling.format(template, arguments);
  }

  /** An exception with such a message. */
  public BadInputException refusal(String template, @Nullable Object... arguments) {
    return new BadInputException(message(template, arguments));
  }

  /** Throws one on a condition. */
  public void refuseIf(boolean wrong, String template, @Nullable Object... arguments) {
    if (wrong) {
      throw refusal(template, arguments);
    }
  }
}
