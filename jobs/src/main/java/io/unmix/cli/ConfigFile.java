package io.unmix.cli;

import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.option.Option;
import io.unmix.internal.scene.Limits;
import io.unmix.internal.secret.Secrets;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.known.LibraryOptions;
import io.unmix.internal.storage.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/**
 * Expands {@code --config FILE} into flags. A line is {@code name = value}, where the name is a
 * flag without its dashes or a Spark setting. A flag on the command line replaces the file's line
 * for it, and those for its alternatives.
 */
final class ConfigFile {
  static final String FLAG = "--config";

  private static final Pattern LINE = Pattern.compile("(?:--)?([\\w.-]+)\\s*(?:[=:\\s]\\s*(.*))?");
  private static final Pattern QUOTED = Pattern.compile("([\"'])(.*?)\\1(?:\\s+#.*)?");
  private static final List<String> BUDGETS =
      flags(
          List.of(
              AbundanceOptions.DENSE,
              AbundanceOptions.SPARSE,
              AbundanceOptions.AVG_MATERIALS,
              AbundanceOptions.MAX_ERROR,
              AbundanceOptions.PENALTY));

  private static final List<String> ACCEPTANCES =
      List.of(JobCommand.STRICT, JobCommand.ACCEPT_POOR);

  private ConfigFile() {}

  static String[] expand(CommandLine main, String[] args) throws IOException {
    CommandLine command = args.length == 0 ? null : main.getSubcommands().get(args[0]);
    List<String> files = values(args, FLAG);
    if (command == null || files.size() != 1 || command.getCommandSpec().findOption(FLAG) == null) {
      return args;
    }
    Map<String, String> settings = new HashMap<>();
    values(args, "--conf").stream()
        .map(setting -> setting.split("=", 2))
        .filter(pair -> pair.length == 2)
        .forEach(pair -> settings.put(pair[0], pair[1]));
    Location file = SparkFlags.storage(settings).resolve(files.get(0));
    Set<String> given =
        Arrays.stream(args).map(arg -> arg.split("=", 2)[0]).collect(Collectors.toSet());
    List<String> expanded = new ArrayList<>(List.of(args[0]));
    List<String> lines =
        Text.decode(file.readAll(Limits.HEADER_BYTES, "a configuration")).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).replace('\u00a0', ' ').replace("\u200b", "").strip();
      if (!line.isEmpty() && !line.startsWith("#")) {
        int number = i + 1;
        flag(line, command.getCommandSpec(), cause -> file.refuse("line " + number + ": " + cause))
            .filter(flag -> !replaced(flag.split("=", 2)[0], given))
            .ifPresent(expanded::add);
      }
    }
    // How to read spectra means nothing once flags have replaced those spectra by a search.
    Set<String> kept =
        Stream.concat(given.stream(), expanded.stream().map(flag -> flag.split("=", 2)[0]))
            .collect(Collectors.toSet());
    if (!Collections.disjoint(flags(LibraryOptions.FINDING), given)
        && Collections.disjoint(flags(List.copyOf(LibraryOptions.SPECTRA)), kept)) {
      expanded.removeIf(flag -> flags(LibraryOptions.OF_GIVEN).contains(flag.split("=", 2)[0]));
    }
    expanded.addAll(Arrays.asList(args).subList(1, args.length));
    return expanded.toArray(String[]::new);
  }

  private static List<String> values(String[] args, String flag) {
    List<String> values = new ArrayList<>();
    for (int i = 0; i < args.length; i++) {
      if (args[i].startsWith(flag + "=")) {
        values.add(args[i].substring(flag.length() + 1));
      } else if (args[i].equals(flag) && i + 1 < args.length) {
        values.add(args[i + 1]);
      }
    }
    return values;
  }

  private static Optional<String> flag(
      String line,
      CommandLine.Model.CommandSpec command,
      Function<String, BadInputException> refusal) {
    Matcher parts = LINE.matcher(line);
    if (!parts.matches()) {
      throw refusal.apply("expected 'name = value', got " + Text.quote(Secrets.masked(line)));
    }
    String value = value(Objects.toString(parts.group(2), ""));
    if (parts.group(1).startsWith("spark.")) {
      return Optional.of("--conf=" + parts.group(1) + "=" + value);
    }
    // The summary spells options in camel case.
    String name =
        "--" + parts.group(1).replaceAll("(?<=[a-z])(?=[A-Z])|_", "-").toLowerCase(Locale.ROOT);
    CommandLine.Model.OptionSpec option = command.findOption(name);
    if (option == null || name.equals(FLAG)) {
      throw refusal.apply(
          Text.quote(parts.group(1))
              + " is not an option of '"
              + command.name()
              + "' in a configuration");
    }
    if (option.arity().max() > 0) {
      return Optional.of(name + "=" + value);
    }
    if (!value.matches("(?i)|true|false|yes|no")) {
      throw refusal.apply(
          parts.group(1) + " must be true or false, got " + Text.quote(Secrets.masked(value)));
    }
    return value.matches("(?i)false|no")
        ? Optional.of(DeclaredFlags.negated(name)).filter(off -> command.findOption(off) != null)
        : Optional.of(name);
  }

  private static List<String> flags(List<Option<?>> options) {
    return options.stream().flatMap(DeclaredFlags::names).toList();
  }

  /** Without its quotes, and without a comment after it. */
  private static String value(String text) {
    Matcher quoted = QUOTED.matcher(text);
    return quoted.matches() ? quoted.group(2) : text.replaceFirst("(^|\\s+)#.*", "");
  }

  private static boolean replaced(String flag, Set<String> given) {
    return (given.contains(flag) && !flag.equals("--conf"))
        || excludes(BUDGETS, BUDGETS, flag, given)
        || excludes(ACCEPTANCES, ACCEPTANCES, flag, given)
        || excludes(
            List.of(AbundanceOptions.DENSE.flag()),
            List.of(AbundanceOptions.MAX_MATERIALS.flag()),
            flag,
            given)
        || given.stream()
            .anyMatch(
                other ->
                    other.startsWith("--")
                        && (DeclaredFlags.negated(other).equals(flag)
                            || DeclaredFlags.negated(flag).equals(other)))
        || excludes(
            flags(LibraryOptions.ENDMEMBERS.options()), flags(LibraryOptions.FINDING), flag, given);
  }

  private static boolean excludes(
      List<String> some, List<String> others, String flag, Set<String> given) {
    return (some.contains(flag) && !Collections.disjoint(others, given))
        || (others.contains(flag) && !Collections.disjoint(some, given));
  }
}
