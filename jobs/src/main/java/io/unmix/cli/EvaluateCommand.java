package io.unmix.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.internal.evaluation.Evaluation;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Compares a result with a reference. */
@Command(
    name = "evaluate",
    description = "Compare a result with reference spectra and abundances.",
    footer = {"%nExample:", "  unmix evaluate result --reference-endmembers truth.csv"})
final class EvaluateCommand implements Callable<Integer> {
  private static final List<String> FIELDS =
      List.of("angleDegrees", "mrsa", "abundanceRmse", "fractionRmse");
  private static final List<String> TITLES =
      List.of("Angle (deg)", "MRSA", "Abundance RMSE", "As fractions");

  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The output of run, extract or nmf.")
  private String directory;

  @Option(
      names = "--reference-endmembers",
      paramLabel = "FILE",
      required = true,
      description = "The true spectra, as for --endmembers.")
  private String endmembers;

  @Option(
      names = "--reference-abundances",
      paramLabel = "FILE",
      description = "An image or matrix with one band for each of those spectra.")
  private @Nullable String abundances;

  @Option(
      names = "--endmember-variable",
      paramLabel = "NAME",
      description = "The array of the spectra, in a file that holds several.")
  private String endmemberVariable = "";

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description = "The array of the abundances, likewise.")
  private String variable = "";

  @Option(names = "--json", description = "Print JSON in place of a table.")
  private boolean json;

  @Mixin private SparkFlags spark;

  @Override
  public Integer call() throws IOException {
    Console console = new Console(spec);
    Storage storage = spark.storage();
    JsonNode figures =
        new Evaluation(storage.resolve(directory), console::notice)
            .against(
                Formats.readLibrary(
                    storage.resolve(endmembers), endmemberVariable, console::notice),
                abundances == null ? null : storage.resolve(abundances),
                variable);
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(figures.toPrettyString());
      return 0;
    }
    int columns = abundances == null ? 2 : 4;
    out.println(row("Reference", "Found", TITLES.stream().limit(columns)));
    for (JsonNode material : figures.path("materials")) {
      out.println(
          row(
              material.path("reference").asText(),
              material.path("found").asText("-"),
              cells(material).limit(columns)));
    }
    out.println(row("Mean", "", cells(figures).limit(columns)));
    return 0;
  }

  private static Stream<String> cells(JsonNode figures) {
    return FIELDS.stream()
        .map(
            field -> figures.has(field) ? Text.format("%.4f", figures.get(field).asDouble()) : "-");
  }

  private static String row(String reference, String found, Stream<String> cells) {
    return Text.format("%-20s %-16s", reference, found)
        + cells.map(cell -> Text.format("%16s", cell)).collect(Collectors.joining());
  }
}
