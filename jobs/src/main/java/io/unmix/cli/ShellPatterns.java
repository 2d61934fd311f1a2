package io.unmix.cli;

import io.unmix.error.BadInputException;
import java.util.List;
import picocli.CommandLine;

/**
 * Notices a pattern that the shell expanded behind a repeatable flag. Only its first file would
 * reach the flag, and the others would be taken for images.
 */
final class ShellPatterns {
  private ShellPatterns() {}

  /** Refuses an "image" that follows such a flag's file, is of its kind, and is unlike the rest. */
  static void check(CommandLine.ParseResult parsed, List<String> images) {
    List<String> args = parsed.expandedArgs();
    for (int i = 0; i + 2 < args.size(); i++) {
      CommandLine.Model.OptionSpec option = parsed.commandSpec().optionsMap().get(args.get(i));
      String kind = extension(args.get(i + 1));
      String next = args.get(i + 2);
      if (option != null
          && option.type() == List.class
          && option.paramLabel().equals("FILE")
          && images.contains(next)
          && extension(next).equals(kind)
          && !images.stream().map(ShellPatterns::extension).allMatch(kind::equals)) {
        throw new BadInputException(
            args.get(i)
                + " takes one file or pattern, so '"
                + next
                + "' would be unmixed as an image. Put the pattern in quotes, or repeat "
                + args.get(i)
                + ". If it is an image, name it before the options");
      }
    }
  }

  private static String extension(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }
}
