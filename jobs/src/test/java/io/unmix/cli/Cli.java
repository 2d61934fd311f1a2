package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** Runs commands as a user does. A string is split at spaces; any other argument stays whole. */
final class Cli {
  static final Path HOME = Path.of(System.getProperty("unmix.home"));

  private Cli() {}

  /** What a command left on the terminal. */
  record Outcome(int status, String out, String err) {
    Outcome succeeds() {
      assertThat(status).as(out + err).isZero();
      return this;
    }

    Outcome isRefused(String... fragments) {
      assertThat(status).as(out + err).isEqualTo(2);
      assertThat(err).contains(fragments).doesNotContain("\tat ");
      return this;
    }
  }

  static List<String> words(Object... args) {
    return Arrays.stream(args)
        .flatMap(
            arg ->
                arg instanceof String text
                    ? Arrays.stream(text.split(" "))
                    : Stream.of(arg.toString()))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** In this JVM. */
  static Outcome run(Object... args) {
    // Hadoop's settings travel with the paths, so only Spark's own need another context.
    boolean own =
        words(args).stream()
            .anyMatch(word -> word.matches("--master.*|--config|spark\\.(?!hadoop\\.).*"));
    if (own) {
      Sql.stop();
    }
    LazySpark.lender = own ? null : Sql::context;
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.execute(
            new PrintWriter(out), new PrintWriter(err), words(args).toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }

  /** A command that must succeed, with a new output directory under {@code parent}. */
  static Result result(Path parent, Object... args) {
    Path output = parent.resolve("result-" + UUID.randomUUID());
    run(Stream.concat(Arrays.stream(args), Stream.of("--output", output)).toArray()).succeeds();
    return new Result(output);
  }

  /** Any program, in a process of its own. */
  static Outcome exec(ProcessBuilder builder) {
    try {
      Path out = Files.createTempFile("unmix", ".out");
      Path err = Files.createTempFile("unmix", ".err");
      int status =
          builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start().waitFor();
      Outcome outcome = new Outcome(status, Files.readString(out), Files.readString(err));
      Files.delete(out);
      Files.delete(err);
      return outcome;
    } catch (IOException | InterruptedException e) {
      return new Outcome(127, "", e.toString());
    }
  }

  static Outcome exec(Object... args) {
    return exec(new ProcessBuilder(words(args)));
  }

  /** The launcher, started in a directory. */
  static ProcessBuilder launcher(Path directory, Object... args) {
    List<String> command = new ArrayList<>(words(args));
    command.add(0, HOME.resolve("scripts/unmix").toString());
    return new ProcessBuilder(command).directory(directory.toFile());
  }

  /** A file of the public data; the test is skipped without it. */
  static Path shared(String name) {
    Path file = HOME.resolveSibling("shared/data").resolve(name);
    assumeTrue(Files.exists(file), "the public data is not in ../shared/data");
    return file;
  }
}
