package io.unmix.cli;

import io.unmix.diagnostics.Accuracy;
import io.unmix.diagnostics.Diagnostics;
import io.unmix.diagnostics.Notice;
import io.unmix.diagnostics.Verdict;
import io.unmix.error.BadInputException;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.job.Batch;
import io.unmix.internal.report.Report;
import io.unmix.internal.result.Acceptance;
import io.unmix.internal.stage.outcome.StageReports;
import io.unmix.internal.stage.progress.Progress;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.OutageException;
import io.unmix.internal.summary.Solution;
import io.unmix.internal.summary.Summary;
import io.unmix.internal.text.Words;
import io.unmix.internal.verdict.AccuracyCheck;
import io.unmix.internal.verdict.Judge;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine;

/** Prints progress and notices to standard error, and results to standard output. */
final class Console implements Batch.Listener {
  private static final int LISTED = 20;
  private static final int REJECTED = 3;

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean verbose;

  /** Starts each line of progress: in a batch, the image's name. */
  private final String label;

  Console(CommandLine.Model.CommandSpec spec) {
    this(spec.commandLine().getOut(), spec.commandLine().getErr(), isVerbose(spec), "");
  }

  private Console(PrintWriter out, PrintWriter err, boolean verbose, String label) {
    this.out = out;
    this.err = err;
    this.verbose = verbose;
    this.label = label;
  }

  private static boolean isVerbose(CommandLine.Model.CommandSpec spec) {
    CommandLine.ParseResult parsed = spec.commandLine().getParseResult();
    return parsed != null && parsed.hasMatchedOption("--verbose");
  }

  @Override
  public Progress about(String name) {
    return new Console(out, err, verbose, "[" + Text.oneLine(name) + "] ");
  }

  /** The last lines of a batch. */
  void table(List<Batch.Ending> endings, Acceptance acceptance) {
    int width =
        endings.stream()
            .mapToInt(ending -> ending.image().shownName().length())
            .reduce(5, Math::max);
    String row = "%-" + width + "s  %-8s %-9s %9s %8s%s%n";
    boolean dated = endings.stream().anyMatch(ending -> !when(ending).isEmpty());
    out.printf(
        Locale.ROOT,
        "%n" + row,
        "Image",
        "Status",
        "Verdict",
        "Error",
        "Seconds",
        dated ? "  Date" : "");
    for (Batch.Ending ending : endings) {
      Optional<Summary> summary = ending.summary();
      out.printf(
          Locale.ROOT,
          row,
          Text.oneLine(ending.image().shownName()),
          ending
              .failure()
              .map(cause -> cause instanceof BadInputException ? "refused" : "failed")
              .orElse(acceptance.rejects(summary.flatMap(Summary::verdict)) ? "rejected" : "done"),
          summary.flatMap(Summary::verdict).map(Verdict::level).orElse("-"),
          summary
              .flatMap(Summary::solution)
              .map(solution -> Text.format("%.2f%%", solution.relativeErrorPercent()))
              .orElse("-"),
          summary
              .map(done -> Text.format("%.1f", done.run().seconds().getOrDefault("total", 0.0)))
              .orElse("-"),
          when(ending));
    }
    out.flush();
  }

  private static String when(Batch.Ending ending) {
    return ending
        .summary()
        .map(summary -> summary.image().date())
        .map(date -> "  " + date)
        .orElse(ending.step() > 0 ? "  step " + ending.step() : "");
  }

  @Override
  public void stage(String description) {
    err.println(label + description + " ...");
  }

  @Override
  public void advance(int done, int total, String unit) {
    err.println(
        label + Text.format("  %d%% (%d of %d %s)", 100L * done / total, done, total, unit));
  }

  @Override
  public void notice(Notice notice) {
    err.println(label + (notice.warns() ? "Warning: " : "Note: ") + notice.text());
  }

  /** One line of a result. */
  void field(String name, String value) {
    out.println(Text.format("%-14s %s", name + ":", value));
  }

  /** The exit status that a failure calls for. */
  static int status(Exception failure) {
    return failure instanceof BadInputException
        ? CommandLine.ExitCode.USAGE
        : CommandLine.ExitCode.SOFTWARE;
  }

  /** Says what went wrong; returns the exit status. */
  int failure(String context, Exception e) {
    Optional<? extends Exception> explained =
        e instanceof BadInputException
            ? Optional.of(e)
            : OutageException.behind(e).filter(outage -> !verbose);
    if (explained.isPresent()) {
      err.println("unmix: " + context + Words.closed(String.valueOf(explained.get().getMessage())));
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
  public synchronized void failed(Location image, Exception cause) {
    failure("skipping " + image.shownName() + ": ", cause);
  }

  @Override
  public synchronized void finished(Summary summary, Location directory) {
    summary.verdict().ifPresent(verdict -> describe(verdict, summary.reports()));
    summary.accuracy().ifPresent(this::describe);

    field(
        "Pixels",
        Text.format(
            "%,d valid of %,d, in %d bands",
            summary.validPixels(), summary.pixels(), summary.bands()));
    boolean named =
        summary.reports().find(StageReports.LIBRARY).isPresent()
            && summary.materials().size() <= LISTED;
    field(
        "Materials",
        summary.materials().size()
            + (named ? " (" + String.join("; ", summary.materials()) + ")" : ""));
    summary.solution().ifPresent(solution -> describe(solution, summary));
    summary.reports().find(StageReports.DETECTION).stream()
        .flatMap(found -> found.targets().stream())
        .limit(LISTED)
        .forEach(
            target ->
                field(
                    "Target",
                    Text.format(
                        "%s: best score %.3f, with a fraction of %.2f",
                        Text.oneLine(target.name()), target.score(), target.fraction())));
    field("Results", directory.toString());
    field("Report", directory.child(Report.FILE).toString());
  }

  private void describe(Solution solution, Summary summary) {
    Diagnostics diagnostics = solution.diagnostics();
    field("Error", Text.format("%.4f%%", solution.relativeErrorPercent()));
    field(
        "Sparsity",
        Text.format(
            "%.3f materials per pixel (%,d nonzeros)",
            summary.materialsPerPixel(), solution.nonzeros()));
    field("Solver", diagnostics.solver() + (verbose ? ", " + proof(diagnostics.exact()) : ""));
    summary
        .reports()
        .find(StageReports.FACTORIZATION)
        .ifPresent(
            course ->
                field(
                    "Stopped",
                    "on the " + course.stop() + " after " + course.iterations() + " iterations"));
    if (verbose && diagnostics.selectionOptimal() != null) {
      field("Selection", proof(diagnostics.selectionOptimal()) + " on these fronts");
    }
  }

  private void describe(Verdict verdict, StageReports reports) {
    field("Verdict", verdict.level() + (verdict.sound() ? ". " + Judge.limits(reports) : ""));
    verdict.findings().forEach(finding -> field("Finding", Text.oneLine(finding.text())));
  }

  private void describe(Accuracy accuracy) {
    String basis = AccuracyCheck.basis(accuracy);
    field("Accuracy", errors(accuracy.rmse(), accuracy.constantRmse()) + ". " + basis);
    for (Accuracy.Material own : accuracy.materials().stream().limit(LISTED).toList()) {
      field("  Class", errors(own.rmse(), own.constantRmse()) + ": " + Text.oneLine(own.name()));
    }
  }

  private static String errors(double rmse, double constant) {
    return Text.format("RMSE %.3f, and %.3f for a constant", rmse, constant);
  }

  /** The exit status of a command whose results are complete, and so many of them rejected. */
  int status(long rejected, Acceptance acceptance) {
    if (rejected > 0) {
      err.println(
          "unmix: "
              + rejected
              + " result(s) are rejected, since their verdict is "
              + (acceptance == Acceptance.ONLY_SOUND
                  ? "not 'sound', as " + JobCommand.STRICT + " demands. The findings say why."
                  : "'poor'. Mend what the findings name, or take the maps as they are with "
                      + JobCommand.ACCEPT_POOR
                      + "."));
    }
    return rejected > 0 ? REJECTED : 0;
  }

  private static String proof(boolean proven) {
    return proven ? "proven optimal" : "not proven optimal";
  }
}
