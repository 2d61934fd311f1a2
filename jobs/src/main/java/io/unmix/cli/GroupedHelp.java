package io.unmix.cli;

import io.unmix.internal.format.text.Text;
import io.unmix.internal.option.Option;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine;

/** Lists a command's flags under headings, the everyday ones first and the experts' on request. */
final class GroupedHelp {
  static final String ALL = "--help-all";

  private static final String EVERYDAY = "Everyday options";
  private static final String RUNNING = "Running";

  private GroupedHelp() {}

  static String render(CommandLine.Help help, List<Option<?>> offered) {
    CommandLine.Model.CommandSpec command = help.commandSpec();
    Map<String, List<CommandLine.Model.OptionSpec>> sections = new LinkedHashMap<>();
    sections.put(
        EVERYDAY,
        new ArrayList<>(
            command.options().stream().filter(CommandLine.Model.OptionSpec::required).toList()));
    CommandLine.ParseResult parsed = command.commandLine().getParseResult();
    boolean all = parsed != null && parsed.hasMatchedOption(ALL);
    List<CommandLine.Model.OptionSpec> folded = new ArrayList<>();
    for (Option<?> option : offered) {
      String heading =
          option.prominence() == Option.Prominence.EVERYDAY ? EVERYDAY : option.heading();
      List<CommandLine.Model.OptionSpec> section =
          option.prominence() == Option.Prominence.EXPERT && !all
              ? folded
              : sections.computeIfAbsent(heading, any -> new ArrayList<>());
      DeclaredFlags.names(option).map(command::findOption).forEach(section::add);
    }
    List<CommandLine.Model.OptionSpec> rest = new ArrayList<>(command.options());
    sections.values().forEach(rest::removeAll);
    rest.removeAll(folded);
    rest.sort(Comparator.comparing(flag -> flag.usageHelp() || flag.versionHelp()));
    sections.put(RUNNING, rest);
    StringBuilder text = new StringBuilder();
    sections.forEach(
        (heading, flags) -> {
          if (!flags.isEmpty()) {
            CommandLine.Help.Layout layout = help.createDefaultLayout();
            layout.addOptions(flags, help.parameterLabelRenderer());
            text.append(help.createHeading("%n%s:%n", heading)).append(layout);
          }
        });
    return text
        + (folded.isEmpty()
            ? ""
            : Text.format(
                "%n%s adds %d options that tune single methods or are rarely needed.%n",
                ALL, folded.size()));
  }
}
