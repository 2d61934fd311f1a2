package io.unmix.cli;

import io.unmix.internal.option.Option;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.Spelling;
import io.unmix.internal.option.ValueType;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Presents declared options as flags, and reads them back. */
final class DeclaredFlags {
  /** A command that has such flags. */
  interface Owner {
    List<Option<?>> offered();
  }

  private DeclaredFlags() {}

  /** Gives the command its flags, if it has any such. */
  static void addTo(CommandLine command) {
    if (command.getCommand() instanceof Owner owner) {
      owner.offered().forEach(option -> add(option, command.getCommandSpec()));
      command
          .getHelpSectionMap()
          .put(
              CommandLine.Model.UsageMessageSpec.SECTION_KEY_OPTION_LIST,
              help -> GroupedHelp.render(help, owner.offered()));
    }
  }

  private static void add(Option<?> option, CommandLine.Model.CommandSpec command) {
    CommandLine.Model.OptionSpec.Builder flag =
        CommandLine.Model.OptionSpec.builder(option.flag())
            .description(option.help(Spelling.FLAGS).replace("%", "%%"));
    command.addOption(
        switch (option.type().kind()) {
          case SWITCH -> flag.type(boolean.class).build();
          case TEXTS, NUMBERS ->
              flag.type(List.class).auxiliaryTypes(String.class).paramLabel(option.label()).build();
          default -> flag.type(String.class).paramLabel(option.label()).build();
        });
    if (option.negatable()) {
      command.addOption(
          CommandLine.Model.OptionSpec.builder(negated(option.flag()))
              .type(boolean.class)
              .description("The opposite of " + option.flag() + ".")
              .build());
    }
  }

  /** The names of an option's flags. */
  static Stream<String> names(Option<?> option) {
    return option.negatable()
        ? Stream.of(option.flag(), negated(option.flag()))
        : Stream.of(option.flag());
  }

  /** The flag that undoes a switch, which only some have. */
  static String negated(String flag) {
    return "--no" + flag.substring(1);
  }

  /** The flags that the command was given. */
  static Settings read(CommandLine.Model.CommandSpec command) {
    CommandLine.ParseResult parsed = command.commandLine().getParseResult();
    Settings settings = Settings.none(Spelling.FLAGS);
    for (Option<?> option : ((Owner) command.userObject()).offered()) {
      settings = read(option, parsed, settings);
    }
    return settings;
  }

  private static <T> Settings read(
      Option<T> option, CommandLine.ParseResult parsed, Settings settings) {
    if (option.negatable()) {
      boolean on = parsed.matchedOptionValue(option.flag(), false);
      boolean off = parsed.matchedOptionValue(negated(option.flag()), false);
      settings.refuseIf(
          on && off, "%s and %s contradict each other", option, negated(option.flag()));
      return on || off ? settings.withText(option, Boolean.toString(on)) : settings;
    }
    if (!parsed.hasMatchedOption(option.flag())) {
      return settings;
    }
    T value = parsed.matchedOption(option.flag()).getValue();
    return option.type().kind() == ValueType.Kind.TEXTS
        ? settings.with(option, value)
        : settings.withText(
            option,
            value instanceof List<?> several
                ? several.stream().map(Object::toString).collect(Collectors.joining(";"))
                : value.toString());
  }
}
