package io.unmix.cli;

import io.unmix.error.BadInputException;
import io.unmix.internal.result.StoredResult;
import io.unmix.internal.storage.OutageException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import org.apache.hadoop.fs.FSError;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point of {@code unmix.jar}. */
@Command(
    name = "unmix",
    description =
        "Finds the materials in a hyperspectral image, and how much of each is in every pixel.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    sortSynopsis = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    footer =
        "%nExit status: 0 done, 2 bad usage or bad input, 3 a rejected result, 1 anything else.")
public final class Main {
  @CommandLine.Option(
      names = GroupedHelp.ALL,
      help = true,
      hidden = true,
      scope = CommandLine.ScopeType.INHERIT)
  private boolean helpAll;

  private Main() {}

  /** Runs one command. */
  public static void main(String[] args) {
    if (args.length > 0 && args[0].equals(Engine.COMMAND)) {
      Engine.serve();
    }
    PrintWriter out = new PrintWriter(System.out, true, Charset.defaultCharset());
    PrintWriter err = new PrintWriter(System.err, true, Charset.defaultCharset());
    if (YarnDriver.isThisProcess()) {
      YarnDriver driver = new YarnDriver(err);
      driver.end(execute(out, new PrintWriter(driver, true), args));
      return;
    }
    int status = execute(out, err, args);
    if (status != 0) {
      System.exit(status);
    }
  }

  static int execute(PrintWriter out, PrintWriter err, String... args) {
    CommandLine main = new CommandLine(new Main()).addSubcommand(new DemoCommand());
    TaskCommands.all().forEach(main::addSubcommand);
    main.addSubcommand(new CompositeCommand())
        .addSubcommand(new InfoCommand())
        .addSubcommand(new EvaluateCommand())
        .addSubcommand(new GenerateCommand())
        .addSubcommand(new CommandLine.HelpCommand())
        .setExecutionStrategy(Main::helpOrRun)
        .setOut(new MaskingWriter(out))
        .setErr(new MaskingWriter(err))
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler(Main::badUsage)
        .setExecutionExceptionHandler(
            (e, command, parsed) -> new Console(command.getCommandSpec()).failure("", e));
    main.getSubcommands().values().forEach(DeclaredFlags::addTo);
    try {
      return main.execute(ConfigFile.expand(main, args));
    } catch (OutOfMemoryError | FSError e) {
      return new Console(main.getCommandSpec()).failure("", new IllegalStateException(e));
    } catch (IOException | BadInputException | OutageException e) {
      return new Console(main.getCommandSpec()).failure("", e);
    }
  }

  private static int helpOrRun(CommandLine.ParseResult parsed) {
    for (CommandLine command : parsed.asCommandLineList()) {
      if (command.getParseResult().hasMatchedOption(GroupedHelp.ALL)) {
        command.usage(command.getOut());
        return CommandLine.ExitCode.OK;
      }
    }
    return new CommandLine.RunLast().execute(parsed);
  }

  private static int badUsage(CommandLine.ParameterException e, String[] args) {
    CommandLine command = e.getCommandLine();
    if (args.length == 0) {
      command.usage(command.getErr());
    } else {
      command.getErr().println("unmix: " + e.getMessage());
      CommandLine.UnmatchedArgumentException.printSuggestions(e, command.getErr());
      command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return CommandLine.ExitCode.USAGE;
  }

  /** Gives the version. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"unmix " + StoredResult.VERSION};
    }
  }
}
