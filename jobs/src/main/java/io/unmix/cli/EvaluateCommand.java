package io.unmix.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.error.BadInputException;
import io.unmix.internal.evaluation.Evaluation;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.storage.Storage;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
    description = "Compare a result with reference fractions, classes or spectra.",
    footer = {
      "%nExamples:",
      "  unmix evaluate result --reference plots.gpkg --classes cover",
      "  unmix evaluate result --reference-endmembers truth.csv"
    })
final class EvaluateCommand implements Callable<Integer> {
  private static final List<String> FIELDS =
      List.of("angleDegrees", "mrsa", "abundanceRmse", "fractionRmse");
  private static final List<String> TITLES =
      List.of("Angle (deg)", "MRSA", "Abundance RMSE", "As fractions");

  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The output of run, extract or nmf.")
  private String directory;

  @Option(
      names = "--reference",
      paramLabel = "FILE",
      description =
          "True fractions or classes: an image, points or polygons. They are paired with the maps by place and by name.")
  private @Nullable String reference;

  @Option(
      names = "--classes",
      paramLabel = "FIELD",
      description =
          "The field with each feature's class. Without it, fields that are named as the materials hold their fractions.")
  private @Nullable String classes;

  @Option(
      names = "--reference-names",
      paramLabel = "LIST",
      split = ",",
      description =
          "The classes of a reference image, in the order of its bands. For a map of classes, those of its values from 1.")
  private List<String> names = new ArrayList<>();

  @Option(
      names = "--min-cover",
      paramLabel = "F",
      description =
          "Score only pixels of which the reference accounts for this share. Default: 0.98, or 0 for fractions of only some classes.")
  private @Nullable Double leastCover;

  @Option(
      names = "--reference-endmembers",
      paramLabel = "FILE",
      description = "The true spectra, as for --endmembers.")
  private @Nullable String endmembers;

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
    if (reference != null && endmembers == null && abundances == null) {
      return score(
          VectorFile.of(reference, storage),
          new Evaluation(storage.resolve(directory), console::notice));
    }
    if (endmembers == null || reference != null || classes != null || leastCover != null) {
      throw new BadInputException(
          "Give either --reference, perhaps with --classes and --min-cover, or --reference-endmembers, perhaps with --reference-abundances");
    }
    JsonNode figures =
        new Evaluation(storage.resolve(directory), console::notice)
            .against(
                Formats.readLibrary(
                    storage.resolve(endmembers), endmemberVariable, console::notice),
                abundances == null ? null : storage.resolve(abundances),
                variable,
                names);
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
              cells(material, FIELDS).limit(columns)));
    }
    out.println(row("Mean", "", cells(figures, FIELDS).limit(columns)));
    return 0;
  }

  private int score(VectorFile file, Evaluation evaluation) throws IOException {
    if (leastCover != null && !(leastCover >= 0 && leastCover <= 1)) {
      throw new BadInputException("--min-cover must be between 0 and 1, got " + leastCover);
    }
    JsonNode figures =
        evaluation.against(
            file, Optional.ofNullable(classes), variable, names, Optional.ofNullable(leastCover));
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(figures.toPrettyString());
      return 0;
    }
    List<String> fields = List.of("rmse", "constantRmse", "bias", "r2");
    out.println(row("Class", "", Stream.of("RMSE", "Of a constant", "Bias", "r2")));
    figures
        .path("materials")
        .forEach(
            material ->
                out.println(row(material.path("name").asText(), "", cells(material, fields))));
    out.println(
        row(
            "All",
            Text.format("%,d pixels", figures.path("pixels").asLong()),
            cells(figures, fields)));
    return 0;
  }

  private static Stream<String> cells(JsonNode figures, List<String> fields) {
    return fields.stream()
        .map(
            field ->
                figures.hasNonNull(field)
                    ? Text.format("%.4f", figures.get(field).asDouble())
                    : "-");
  }

  private static String row(String reference, String found, Stream<String> cells) {
    return Text.format("%-20s %-16s", reference, found)
        + cells.map(cell -> Text.format("%16s", cell)).collect(Collectors.joining());
  }
}
