package io.unmix.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.internal.storage.ChunkCache;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine;

/**
 * Runs one command after another for the Python package, so that Java and Spark start once.
 *
 * <p>Each line of standard input is a {@link Request} in JSON. Standard output has the command's
 * progress, and then a line with the request's mark and a {@link Reply}. The process ends with its
 * input, which the system closes however the caller ends.
 */
final class Engine {
  /** The first argument that asks for it. */
  static final String COMMAND = "engine";

  /** For a cancelled job to remove what it has staged. */
  private static final int SECONDS_TO_STOP = 2;

  private static final long MOST_IDLE_BYTES = 256L << 20;

  private static final ObjectMapper JSON = new ObjectMapper();

  /** The mark is a text that no progress can hold. Relative paths start at the directory. */
  record Request(String mark, String directory, List<String> arguments) {}

  /** The command's exit status and standard output. */
  record Reply(int status, String printed) {}

  private Engine() {}

  /** Never returns. */
  static void serve() {
    // Through one stream, no line of a log can cut into a reply.
    PrintStream output = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    System.setErr(output);
    LazySpark.keeping = true;
    // Spark would remember a thousand of each.
    System.getProperties().putIfAbsent("spark.ui.retainedJobs", "100");
    System.getProperties().putIfAbsent("spark.ui.retainedStages", "100");
    ExecutorService worker = Executors.newSingleThreadExecutor();
    try (BufferedReader input =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8))) {
      for (String line = input.readLine(); line != null; line = input.readLine()) {
        Request request = JSON.readValue(line, Request.class);
        worker.execute(() -> answer(request, output));
      }
      worker.shutdownNow();
      worker.awaitTermination(SECONDS_TO_STOP, TimeUnit.SECONDS);
    } catch (IOException | InterruptedException e) {
      output.println("unmix: the engine cannot read its request (" + e.getClass() + ").");
      System.exit(CommandLine.ExitCode.SOFTWARE);
    }
    System.exit(CommandLine.ExitCode.OK);
  }

  private static void answer(Request request, PrintStream output) {
    StringWriter printed = new StringWriter();
    PrintWriter progress = new PrintWriter(output, true, StandardCharsets.UTF_8);
    int status = CommandLine.ExitCode.SOFTWARE;
    try {
      // Each command has a local file system of its own, which Hadoop starts from this property.
      System.setProperty("user.dir", request.directory());
      status =
          Main.execute(
              new PrintWriter(printed), progress, request.arguments().toArray(String[]::new));
      ChunkCache.releaseAll();
    } catch (RuntimeException | Error e) {
      e.printStackTrace(new MaskingWriter(progress));
    } finally {
      progress.flush();
      output.println(request.mark() + JSON.valueToTree(new Reply(status, printed.toString())));
    }
    // The JVM would fill its whole heap first, and Spark frees a job's blocks only after that.
    if (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory() > MOST_IDLE_BYTES) {
      System.gc();
    }
  }
}
