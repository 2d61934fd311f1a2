package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.unmix.arrays.AbundanceSolver;
import io.unmix.arrays.EndmemberFinder;
import io.unmix.arrays.Factorizer;
import io.unmix.error.BadInputException;
import io.unmix.internal.job.JobOptions;
import io.unmix.internal.option.CommonOptions;
import io.unmix.internal.option.Option;
import io.unmix.internal.option.OptionGroup;
import io.unmix.internal.option.OptionSet;
import io.unmix.internal.option.Settings;
import io.unmix.internal.option.ValueType;
import io.unmix.internal.stage.abundance.AbundanceOptions;
import io.unmix.internal.stage.extraction.ExtractionOptions;
import io.unmix.internal.stage.factorization.NmfOptions;
import io.unmix.internal.storage.Storage;
import io.unmix.ml.Unmixer;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** Every declared option must reach each front end, and the summary, whose options are hashed. */
class OptionsTest {
  /** Tried in turn until an option takes one. Words come from the option's own list. */
  private static final List<String> VALUES = List.of("true", "false", "3", "0.5");

  /** One of these gives each option a meaning. */
  private static final List<String> CONTEXTS =
      List.of(
          "",
          "endmembers=library.csv",
          "extractor=svca",
          "extractor=brassens",
          "solver=l1",
          "solver=anti-lopsided",
          "smoothness=1",
          "method=unimodal projection=apg",
          "rank=4",
          "format=cog",
          "method=min-volume",
          "method=min-volume solver=l1",
          "method=min-volume solver=anti-lopsided",
          "library=library.csv",
          "identify=library.csv",
          "zones=places.csv",
          "transform=hapke",
          "fixed=library.csv",
          "training=plots.csv");

  private static final Map<String, String> REQUIRED =
      Map.of(
          "nmf",
          "method=sgm",
          "mesma",
          "library=library.csv classes=kind",
          "detect",
          "targets=library.csv");

  private static final Map<String, JobCommand> COMMANDS =
      TaskCommands.all().stream()
          .collect(Collectors.toMap(CommandLine::getCommandName, CommandLine::getCommand));

  @TempDir static Path directory;
  private static Path image;
  private static final Storage STORAGE = SparkFlags.storage(Map.of());

  @BeforeAll
  static void writeScene() throws IOException {
    Mixture scene = Mixture.of(6, 6, 3, 12, 30);
    image = scene.write(directory, "scene");
    Files.writeString(directory.resolve("places.csv"), "name,lon,lat\na,1,2\n");
    Files.writeString(
        directory.resolve("plots.csv"), "lon,lat,soil,leaf,name\n1,2,0.4,0.6,1\n2,2,0.7,0.3,2\n");
    Files.writeString(directory.resolve("weighed.csv"), "line,sample,soil,leaf\n0,0,0.4,0.6\n");
    for (String name : List.of("library.csv", "other.csv")) {
      Files.writeString(
          directory.resolve(name),
          "name,kind,band 1,band 2,band 3\nsoil,a,0.1,0.2,0.3\nleaf,b,0.3,0.1,0.5\n");
    }
  }

  private static List<Option<?>> offered(String command) {
    return COMMANDS.get(command).offered();
  }

  private static Stream<String> values(Option<?> option) {
    return switch (option.type().kind()) {
      case WORD -> Arrays.stream(option.type().expected().replace("one of ", "").split(", "));
      case TEXT, TEXTS ->
          Stream.of(
              directory.resolve("library.csv").toString(),
              directory.resolve("other.csv").toString(),
              directory.resolve("places.csv").toString(),
              directory.resolve("weighed.csv").toString(),
              directory.resolve("plots.csv").toString(),
              "name",
              "kind",
              "2");
      default -> VALUES.stream();
    };
  }

  @Test
  void everyDeclaredOptionBelongsToACommand() throws ReflectiveOperationException {
    Set<Object> offered = new HashSet<>(new CompositeCommand().offered());
    COMMANDS.values().forEach(command -> offered.addAll(command.offered()));
    Set<Object> declared = new HashSet<>();
    for (var type :
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.unmix")) {
      for (var field : type.getFields()) {
        if (field.getRawType().isEquivalentTo(OptionGroup.class)
            && Modifier.isStatic(field.reflect().getModifiers())) {
          field.reflect().setAccessible(true);
          declared.addAll(((OptionGroup) field.reflect().get(null)).options());
        }
      }
    }
    assertThat(declared).containsExactlyInAnyOrderElementsOf(offered);
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "extract", "nmf", "mesma", "detect"})
  void everyOptionIsAFlagAndChangesTheSummary(String command) {
    String help = Cli.run(command, "--help-all").succeeds().out();
    for (Option<?> option : offered(command)) {
      assertThat(help).containsPattern("(?m)^ +" + option.flag() + "\\b");
      assertThat(
              CONTEXTS.stream()
                  .anyMatch(
                      context ->
                          values(option)
                              .anyMatch(value -> counts(command, context, option, value))))
          .as(option + "  in the summary")
          .isTrue();
    }
  }

  private static boolean counts(String command, String context, Option<?> option, String value) {
    try {
      Settings before = Settings.NONE;
      for (String pair : Cli.words(REQUIRED.getOrDefault(command, ""), context)) {
        String[] parts = pair.split("=");
        before =
            before.withNamed(
                offered(command),
                parts[0],
                parts[1].endsWith(".csv") ? directory.resolve(parts[1]) : parts[1]);
      }
      JobOptions without = COMMANDS.get(command).options(before, STORAGE, notice -> {});
      JobOptions with =
          COMMANDS.get(command).options(before.withText(option, value), STORAGE, notice -> {});
      return !Objects.equals(
          with.describe().get(option.name()), without.describe().get(option.name()));
    } catch (BadInputException e) {
      return false;
    }
  }

  @Test
  void theLibraryTakesEveryOptionOfTheKernels() {
    takes(new AbundanceSolver()::option, AbundanceOptions.GROUP);
    takes(new EndmemberFinder()::option, ExtractionOptions.GROUP, CommonOptions.GROUP);
    takes(new Factorizer("sgm")::option, NmfOptions.GROUP, CommonOptions.GROUP);
    Unmixer stage = new Unmixer();
    takes(stage::setOption, ExtractionOptions.GROUP, AbundanceOptions.GROUP, CommonOptions.GROUP);
    assertThat(OptionSet.all(ExtractionOptions.GROUP, AbundanceOptions.GROUP, CommonOptions.GROUP))
        .allMatch(option -> stage.isSet(stage.getParam(option.name())));
  }

  private static void takes(BiConsumer<String, Object> setter, OptionGroup... groups) {
    for (Option<?> option : OptionSet.all(groups)) {
      setter.accept(
          option.name(),
          option.type().kind() == ValueType.Kind.SWITCH
                  || option.type().kind() == ValueType.Kind.WORD
              ? values(option).findFirst().orElseThrow()
              : 3);
    }
    assertThatThrownBy(() -> setter.accept("colour", 1))
        .hasMessageContaining("'colour' is not an option");
  }

  @Test
  void theEverydayOptionsComeFirst() {
    assertThat(Cli.run("run --help").out())
        .containsSubsequence(
            "Everyday options:",
            "--output",
            "--rank",
            "--max-materials",
            "Finding endmembers:",
            "--extractor",
            "Abundances:",
            "Running:",
            "--verbose");
  }

  @Test
  void onlyTheFullHelpShowsTheTuningOfSingleMethods() {
    List<String> tuning =
        List.of("--fgnsr-iterations=", "--no-refine ", "--node-limit=", "--trials=");
    assertThat(Cli.run("run --help").succeeds().out())
        .contains("--help-all adds")
        .doesNotContain(tuning);
    assertThat(Cli.run("run --help-all").succeeds().out())
        .contains(tuning)
        .doesNotContain("--help-all adds");
    assertThat(Cli.run("evaluate --help-all").succeeds().out()).contains("--reference");
  }

  @Test
  void eachFrontEndNamesOptionsInItsOwnWay() {
    Cli.run("run", image, "--dense --max-error 3 --output", directory.resolve("out"))
        .isRefused("--dense sets no limit", "--max-error");
    double[][] one = {{1, 2}};
    assertThatThrownBy(() -> new AbundanceSolver().dense(true).maxError(3).solve(one, one))
        .hasMessageContaining("maxError")
        .hasMessageNotContaining("--");
  }
}
