package io.unmix.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.error.BadInputException;
import io.unmix.internal.evaluation.Evaluation;
import io.unmix.internal.evaluation.ReferenceFile;
import io.unmix.internal.format.Formats;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.format.vector.VectorFile;
import io.unmix.internal.json.Json;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import io.unmix.internal.zones.AreaEstimate;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
  /** A column of the printed table, and the field of the JSON that it shows. */
  private record Column(String title, String field) {}

  private static final List<Column> OF_FRACTIONS =
      List.of(
          new Column("RMSE", "rmse"),
          new Column("Of a constant", "constantRmse"),
          new Column("Bias", "bias"),
          new Column("r2", "r2"));
  private static final List<Column> OF_SPECTRA =
      List.of(
          new Column("Angle (deg)", "angleDegrees"),
          new Column("MRSA", "mrsa"),
          new Column("Abundance RMSE", "abundanceRmse"),
          new Column("As fractions", "fractionRmse"));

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
      names = "--within",
      paramLabel = "DAYS",
      description =
          "Score a plot that has a date only if that is at most so many days from the image's. Default: 30.")
  private @Nullable Integer within;

  @Option(
      names = "--random-sample",
      description =
          "The plots were placed at random over the map, and not trained on. Corrects each area by them, with a 95%% interval.")
  private boolean random;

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
    boolean ofFractions = reference != null;
    if (ofFractions
        ? endmembers != null || abundances != null
        : endmembers == null || classes != null || leastCover != null || within != null || random) {
      throw new BadInputException(
          "Give either --reference, perhaps with --classes, --min-cover, --within and --random-sample, or --reference-endmembers, perhaps with --reference-abundances");
    }
    if (leastCover != null && !(leastCover >= 0 && leastCover <= 1)) {
      throw new BadInputException("--min-cover must be between 0 and 1, got " + leastCover);
    }
    if (within != null && within < 0) {
      throw new BadInputException("--within must be 0 or more, got " + within);
    }
    JsonNode figures = figures(spark.storage(), new Console(spec));
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(figures.toPrettyString());
      return 0;
    }
    List<Column> columns =
        ofFractions ? OF_FRACTIONS : OF_SPECTRA.subList(0, abundances == null ? 2 : 4);
    out.println(
        row(
            ofFractions ? "Class" : "Reference",
            ofFractions ? "" : "Found",
            columns.stream().map(Column::title)));
    for (JsonNode material : figures.path("materials")) {
      out.println(
          row(
              material.path(ofFractions ? "name" : "reference").asText(),
              ofFractions ? "" : material.path("found").asText("-"),
              cells(material, columns)));
    }
    String places = ofFractions ? Text.format("%,d pixels", figures.path("pixels").asLong()) : "";
    out.println(row(ofFractions ? "All" : "Mean", places, cells(figures, columns)));
    if (random) {
      print(Json.value(figures.path("areas"), AreaEstimate[].class), out);
    }
    return 0;
  }

  private static void print(AreaEstimate[] areas, PrintWriter out) {
    out.printf("%nAreas, with 95%% intervals:%n");
    Stream.concat(Stream.of(AreaEstimate.TITLES), Stream.of(areas).map(AreaEstimate::cells))
        .map(cells -> cells.stream().map(Text::oneLine).toArray())
        .forEach(cells -> out.printf("%-16s %-20s %6s %11s  %-22s %s%n", cells));
  }

  private JsonNode figures(Storage storage, Console console) throws IOException {
    Evaluation evaluation = new Evaluation(storage.resolve(directory), console::notice);
    if (reference != null) {
      return evaluation.against(
          new ReferenceFile(
              VectorFile.of(reference, storage),
              Optional.ofNullable(classes),
              variable,
              names,
              Optional.ofNullable(leastCover),
              Optional.ofNullable(within)),
          random);
    }
    Location spectra = storage.resolve(Objects.requireNonNull(endmembers));
    return evaluation.against(
        Formats.readLibrary(spectra, endmemberVariable, console::notice),
        abundances == null ? null : storage.resolve(abundances),
        variable,
        names);
  }

  private static Stream<String> cells(JsonNode figures, List<Column> columns) {
    return columns.stream()
        .map(column -> figures.path(column.field))
        .map(figure -> figure.isNumber() ? Text.format("%.4f", figure.asDouble()) : "-");
  }

  private static String row(String reference, String found, Stream<String> cells) {
    return Text.format("%-20s %-16s", reference, found)
        + cells.map(cell -> Text.format("%16s", cell)).collect(Collectors.joining());
  }
}
