package io.unmix.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.job.Batch;
import io.unmix.internal.report.Report;
import io.unmix.internal.storage.Location;
import java.io.PrintWriter;
import picocli.CommandLine;

/** Prints progress and notices to standard error, and results to standard output. */
final class Console implements Batch.Listener {
  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean verbose;

  Console(CommandLine.Model.CommandSpec spec) {
    out = spec.commandLine().getOut();
    err = spec.commandLine().getErr();
    CommandLine.ParseResult parsed = spec.commandLine().getParseResult();
    verbose = parsed != null && parsed.hasMatchedOption("--verbose");
  }

  @Override
  public void stage(String description) {
    err.println(description + " ...");
  }

  @Override
  public void advance(int done, int total, String unit) {
    err.println("  " + 100L * done / total + "% (" + done + " of " + total + " " + unit + ")");
  }

  @Override
  public void notice(String text) {
    err.println("Note: " + text);
  }

  /** One line of a result. */
  void field(String label, String value) {
    out.println(Text.format("%-14s %s", label + ":", value));
  }

  /** The exit status that a failure calls for. */
  static int status(Exception failure) {
    return failure instanceof BadInputException
        ? CommandLine.ExitCode.USAGE
        : CommandLine.ExitCode.SOFTWARE;
  }

  /** Says what went wrong; returns the exit status. */
  int failure(String context, Exception e) {
    if (e instanceof BadInputException) {
      err.println("unmix: " + context + e.getMessage() + ".");
      return status(e);
    }
    Throwable root = e;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    err.println("unmix: " + context + "failed: " + root.toString().lines().findFirst().orElse(""));
    if (root instanceof OutOfMemoryError) {
      err.println("Give the JVM more memory, as in UNMIX_MEMORY=8g.");
    }
    if (verbose) {
      e.printStackTrace(err);
    } else {
      err.println("--verbose shows the stack trace and Spark's log.");
    }
    return status(e);
  }

  @Override
  public void failed(Location image, Exception cause) {
    failure("skipping " + image.name() + ": ", cause);
  }

  @Override
  public void finished(JsonNode summary, Location directory) {
    field(
        "Pixels",
        Text.format(
            "%,d valid of %,d, in %d bands",
            summary.path("validPixels").asLong(),
            summary.path("pixels").asLong(),
            summary.path("bands").asInt()));
    field("Materials", summary.path("rank").asText());
    if (summary.hasNonNull("nonzeros")) {
      field("Error", Text.format("%.4f%%", summary.path("relativeErrorPercent").asDouble()));
      field(
          "Sparsity",
          Text.format(
              "%.3f materials per pixel (%,d nonzeros)",
              summary.path("materialsPerPixel").asDouble(), summary.path("nonzeros").asLong()));
      field("Solver", summary.path("solver").asText() + ", " + proof(summary.path("exact")));
    }
    if (summary.has("factorization")) {
      field(
          "Stopped",
          "on the "
              + summary.at("/factorization/stop").asText()
              + " after "
              + summary.at("/factorization/iterations").asInt()
              + " iterations");
    }
    if (summary.hasNonNull("selectionOptimal")) {
      field("Selection", proof(summary.path("selectionOptimal")) + " on these fronts");
    }
    field("Results", directory.toString());
    field("Report", directory.child(Report.FILE).toString());
  }

  private static String proof(JsonNode proven) {
    return proven.asBoolean() ? "proven optimal" : "not proven optimal";
  }
}
