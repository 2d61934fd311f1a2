package io.unmix.internal.option;

import io.unmix.internal.text.Words;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One option: its name, values, default, check and help. {@link OptionGroup} declares it. */
public final class Option<T> implements OptionSet {
  private final Builder<T> declared;
  private final Function<Spelling, String> help;

  /** Where the help shows an option. */
  public enum Prominence {
    /** Among the first. */
    EVERYDAY,
    /** Under its group's heading. */
    USUAL,
    /** Only in the full help. */
    EXPERT
  }

  /** The values of another option under which this one means something. */
  private record Dependence(Option<?> other, List<Enum<?>> values) {}

  private Option(Builder<T> declared, Function<Spelling, String> help) {
    this.declared = declared;
    this.help = help;
  }

  /** In camel case, as the summary, the arrays API and Spark ML have it. */
  public String name() {
    return declared.name;
  }

  /** As the command line has it. */
  public String flag() {
    return "--" + name().replaceAll("(?=[A-Z])", "-").toLowerCase(Locale.ROOT);
  }

  /** What stands for the value in its help. */
  public String label() {
    return declared.label;
  }

  /** Its values. */
  public ValueType<T> type() {
    return declared.type;
  }

  /** Its value unless one is given. */
  public Optional<T> fallback() {
    return Optional.ofNullable(declared.fallback);
  }

  /** That of its group. */
  public String heading() {
    return declared.heading;
  }

  /** Where the help shows it. */
  public Prominence prominence() {
    return declared.prominence;
  }

  @Override
  public List<Option<?>> options() {
    return List.of(this);
  }

  /** Whether the command line also has a flag that turns it off. */
  public boolean negatable() {
    return declared.negatable;
  }

  /** What it does, where it applies, and its default. */
  public String help(Spelling spelling) {
    String text = help.apply(spelling);
    T fallback = declared.fallback;
    Dependence dependence = declared.dependence;
    return (dependence == null ? text : words(dependence, ", ") + ": " + text)
        + (fallback == null || fallback.equals(false) || fallback.equals("")
            ? ""
            : spelling
                .format(" Default: %s.", plainValue(Settings.NONE))
                .replaceFirst("\\.0(?=E|\\.$)", ""));
  }

  /** Whether the other options leave it a meaning. */
  public boolean appliesTo(Settings settings) {
    Dependence dependence = declared.dependence;
    return dependence == null
        || settings.find(dependence.other).filter(dependence.values::contains).isPresent();
  }

  /** Its value as a number, a truth value, text or a list of texts; null if it has none. */
  public @Nullable Object plainValue(Settings settings) {
    Object value = settings.find(this).orElse(null);
    if (value instanceof Enum<?> word) {
      return Words.of(word);
    }
    if (value instanceof List<?> list && list.size() == 1) {
      return list.get(0);
    }
    return value == null || value.equals("") ? declared.unsetWord : value;
  }

  @Nullable T parse(String text, Settings settings) {
    try {
      return text.equalsIgnoreCase(declared.unsetWord) ? null : type().parser().apply(text);
    } catch (IllegalArgumentException e) {
      throw settings.refusal(
          "%s must be %s, got '%s'",
          this,
          type().expected() + (declared.unsetWord == null ? "" : " or " + declared.unsetWord),
          text);
    }
  }

  void check(Settings settings) {
    Dependence dependence = declared.dependence;
    if (dependence != null && settings.has(this) && !appliesTo(settings)) {
      throw settings.refusal(
          "%s is an option of %s %s", this, dependence.other, words(dependence, " or "));
    }
    Optional<T> wrong = settings.find(this).filter(declared.valid.negate());
    if (wrong.isPresent()) {
      throw settings.refusal("%s must be %s, got %s", this, declared.range, plainValue(settings));
    }
  }

  private static String words(Dependence dependence, String separator) {
    return dependence.values.stream().map(Words::of).collect(Collectors.joining(separator));
  }

  @Override
  public String toString() {
    return declared.name;
  }

  /** A declaration under way. {@link #help} completes it. */
  public static final class Builder<T> {
    private final String heading;
    private final String name;
    private final String label;
    private final ValueType<T> type;
    private final Consumer<Option<?>> register;
    private @Nullable T fallback;
    private @Nullable String unsetWord;
    private Predicate<T> valid = value -> true;
    private String range = "";
    private @Nullable Dependence dependence;
    private Prominence prominence = Prominence.USUAL;
    private boolean negatable;

    Builder(
        String heading,
        String name,
        String label,
        ValueType<T> type,
        Consumer<Option<?>> register) {
      this.heading = heading;
      this.name = name;
      this.label = label;
      this.type = type;
      this.register = register;
    }

    /** Its value unless one is given. Without one, it may be unset. */
    public Builder<T> byDefault(T value) {
      fallback = value;
      return this;
    }

    /** A word that stands for leaving it unset. */
    public Builder<T> unsetBy(String word) {
      unsetWord = word;
      return this;
    }

    /** Refuses other values with "it must be" and these words. */
    public Builder<T> mustBe(String words, Predicate<T> test) {
      range = words;
      valid = test;
      return this;
    }

    /** Refuses it unless another option has one of these values. */
    public Builder<T> onlyWith(Option<? extends Enum<?>> other, Enum<?>... values) {
      dependence = new Dependence(other, List.of(values));
      return this;
    }

    /** Shows it among the first. */
    public Builder<T> everyday() {
      prominence = Prominence.EVERYDAY;
      return this;
    }

    /** Shows it only in the full help, since it tunes a single method or is rarely needed. */
    public Builder<T> expert() {
      prominence = Prominence.EXPERT;
      return this;
    }

    /** Gives a switch a second flag, which starts with "no". */
    public Builder<T> negatable() {
      negatable = true;
      return this;
    }

    /** Says what it does, as {@link Spelling#format} takes it, and adds it to its group. */
    public Option<T> help(String template, Object... arguments) {
      Option<T> option = new Option<>(this, spelling -> spelling.format(template, arguments));
      register.accept(option);
      return option;
    }
  }
}
