package io.unmix.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.spark.Progress;
import io.unmix.internal.storage.Location;
import java.io.PrintWriter;
import picocli.CommandLine;

/** Prints progress and notices to standard error, and results to standard output. */
final class Console implements Progress {
  private final PrintWriter out;
  private final PrintWriter err;

  Console(CommandLine.Model.CommandSpec spec) {
    out = spec.commandLine().getOut();
    err = spec.commandLine().getErr();
  }

  @Override
  public void stage(String description) {
    err.println(description + " ...");
  }

  @Override
  public void advance(int done, int total) {
    err.println("  " + 100L * done / total + "% (" + done + " of " + total + " tasks)");
  }

  @Override
  public void notice(String text) {
    err.println("Note: " + text);
  }

  /** One line of a result. */
  void field(String label, String value) {
    out.println(Text.format("%-14s %s", label + ":", value));
  }

  /** The main figures of a summary. */
  void summary(JsonNode summary, Location directory) {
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
    if (summary.hasNonNull("selectionOptimal")) {
      field("Selection", proof(summary.path("selectionOptimal")) + " on these fronts");
    }
    field("Results", directory.toString());
  }

  private static String proof(JsonNode proven) {
    return proven.asBoolean() ? "proven optimal" : "not proven optimal";
  }
}
