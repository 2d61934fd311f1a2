package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.unmix.arrays.ArrayUnmixer;
import io.unmix.arrays.EndmemberFinder;
import io.unmix.arrays.Factorizer;
import io.unmix.arrays.SpectralLibrary;
import io.unmix.arrays.Unmixing;
import io.unmix.arrays.UnmixingModel;
import io.unmix.error.BadInputException;
import io.unmix.internal.math.bands.Resampling;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.scene.BandRanges;
import io.unmix.ml.Unmixer;
import io.unmix.ml.UnmixerModel;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command, the arrays API and the Spark ML stage are three ways into one recipe. */
@Tag("system")
class FrontEndsTest {
  private static final int BANDS = 40;
  private static final double[] WAVELENGTHS =
      IntStream.range(0, BANDS).mapToDouble(band -> 500 + 10 * band).toArray();
  private static final double[] FINE =
      IntStream.range(0, 2 * BANDS + 3).mapToDouble(band -> 487 + 5 * band).toArray();
  private static final double[][] LIBRARY = RandomSpectra.draw(45, FINE.length, 3);
  private static final List<String> NAMES =
      IntStream.range(0, LIBRARY.length)
          .mapToObj(j -> "rock " + (char) ('a' + j / 26) + (char) ('a' + j % 26))
          .toList();
  private static final List<String> CLASSES =
      IntStream.range(0, LIBRARY.length)
          .mapToObj(j -> List.of("wet", "dry", "bare").get(j % 3))
          .toList();

  @TempDir static Path directory;
  private static Path image;
  private static double[][] pixels;

  @BeforeAll
  static void writeScene() throws IOException {
    Mixture scene =
        Mixture.of(
            new SceneRecipe(50, 70, 2, 1, 40, 1),
            new Resampling(FINE)
                .apply(
                    Spectra.select(LIBRARY, new int[] {0, 1, 2, 3}), WAVELENGTHS, new double[0]));
    Random noise = new Random(1);
    Arrays.stream(scene.pixels()).forEach(pixel -> pixel[17] = 0.3 * noise.nextGaussian());
    image =
        scene.write(
            directory,
            "scene",
            "wavelength = " + Arrays.toString(WAVELENGTHS).replace('[', '{').replace(']', '}'));
    pixels = Mixture.read(image);
  }

  private static Path file(int count) throws IOException {
    StringBuilder text = new StringBuilder("name,kind");
    Arrays.stream(FINE).forEach(centre -> text.append(',').append(centre));
    for (int j = 0; j < count; j++) {
      text.append('\n').append(NAMES.get(j)).append(',').append(CLASSES.get(j));
      Arrays.stream(LIBRARY[j]).forEach(value -> text.append(',').append(value));
    }
    return Files.writeString(directory.resolve("library.csv"), text + "\n");
  }

  @ParameterizedTest
  @CsvSource({
    "found, 0, '', arborescent",
    "found, 0, rank=4 extractor=vca seed=3 avgMaterials=1.6, arborescent",
    "found, 0, rank=4 extractor=brassens noiseLevel=5 maxMaterials=3, arborescent",
    "identify, 45, rank=4 dense=true fractions=true, active-set",
    "endmembers, 4, endmemberScale=0.5 solver=homotopy, homotopy",
    "endmembers, 6, classes maxMaterials=2 sumToOne=true, arborescent",
    "endmembers, 45, nodeLimit=1000000, ''",
    "endmembers, 20, classes cover=true, active-set",
    "found, 0, rank=4 cover=true avgMaterials=1.8, arborescent",
    "library, 45, '', arborescent",
    "endmembers, 4, transform=hapke incidence=20 maxMaterials=3, arborescent",
    "found, 0, rank=4 transform=continuum, arborescent",
    "endmembers, 4, adapt=true avgMaterials=1.7, arborescent",
    "endmembers, 4, 'transform=absorbance factors=1,2,3,0.5', active-set",
    "fixed, 2, rank=4, arborescent",
    "library, 45, classes rank=4, arborescent"
  })
  void allThreeGiveTheSameEndmembersSolverAndAbundances(
      String source, int count, String options, String solver) throws IOException {
    List<Object> command = new ArrayList<>(List.of("run", image));
    ArrayUnmixer arrays = new ArrayUnmixer().wavelengths(WAVELENGTHS);
    Unmixer stage = new Unmixer();
    for (String option : Cli.words(options.replace("classes", ""))) {
      String[] pair = option.split("=");
      command.add("--" + option.replaceAll("(?=[A-Z])", "-").toLowerCase(Locale.ROOT));
      arrays.option(pair[0], pair[1]);
      stage.setOption(pair[0], pair[1]);
    }
    if (count > 0) {
      command.addAll(
          List.of("--" + source, file(count), options.contains("classes") ? "--classes kind" : ""));
      give(source, count, options.contains("classes"), arrays, stage);
    }
    command.add("--accept-poor");
    Result job = Cli.result(directory, command.toArray());
    Unmixing inMemory = arrays.fit(pixels);
    Dataset<Row> rows = Sql.session().read().format("unmix").load(image.toString());
    UnmixerModel model = stage.fit(rows);

    assertThat(List.of(inMemory.diagnostics().solver(), model.diagnostics().orElseThrow().solver()))
        .containsOnly(job.summary().get("solver").asText())
        .allMatch(name -> name.startsWith(solver));
    assertThat(List.of(inMemory.diagnostics(), model.diagnostics().orElseThrow()))
        .extracting(diagnostics -> diagnostics.verdict().level())
        .containsOnly(job.summary().at("/verdict/level").asText());
    assertThat(job.summary().get("materials"))
        .extracting(JsonNode::asText)
        .isEqualTo(inMemory.names());
    int[] used = BandRanges.parse(job.summary().at("/image/bandsUsed").asText(), BANDS);
    assertThat(used).hasSize(source.equals("endmembers") ? BANDS : BANDS - 1);
    Result.areClose(Spectra.columns(inMemory.endmembers(), used), job.endmembers(), 1e-9);
    double[][] learned =
        Products.unflatten(model.getEndmembers().toArray(), job.endmembers().length, BANDS);
    // With classes, the stage lists the chosen spectra class by class.
    Result.areClose(
        source.equals("library")
            ? Spectra.select(learned, Matching.of(inMemory.endmembers(), learned).partners())
            : learned,
        inMemory.endmembers(),
        1e-9);
    Result.areClose(inMemory.abundances(), job.abundances(), 1e-6);
    Result.areClose(Sql.abundances(model.transform(rows)), job.abundances(), 1e-6);

    Result.areClose(
        Sql.abundances(UnmixerModel.load(job.directory().toString()).transform(rows)),
        job.abundances(),
        1e-6);
    Result.areClose(
        UnmixingModel.read(new StringReader(job.text("model.json")))
            .apply(pixels, WAVELENGTHS)
            .abundances(),
        job.abundances(),
        1e-6);
    Path saved = directory.resolve("saved-" + UUID.randomUUID());
    model.save(saved.toString());
    Result.areClose(
        Cli.result(directory, "apply", saved, image, "--accept-poor").abundances(),
        job.abundances(),
        1e-6);
  }

  private static void give(
      String role, int count, boolean grouped, ArrayUnmixer arrays, Unmixer stage) {
    SpectralLibrary library =
        new SpectralLibrary(Arrays.copyOf(LIBRARY, count))
            .names(NAMES.subList(0, count))
            .wavelengths(FINE);
    stage
        .setNames(NAMES.subList(0, count).toArray(String[]::new))
        .setWavelengths(FINE)
        .set(
            stage.getParam(role),
            new DenseMatrix(FINE.length, count, Products.flatten(LIBRARY, 0, count)));
    if (grouped) {
      library = library.classes(CLASSES.subList(0, count));
      stage.setClasses(CLASSES.subList(0, count).toArray(String[]::new));
    }
    switch (role) {
      case "library" -> arrays.library(library);
      case "identify" -> arrays.identify(library);
      case "fixed" -> arrays.fixed(library);
      default -> arrays.endmembers(library);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"min-volume", "sgm --init random", "sgm", "unimodal"})
  void theFactorizationsAgreeToo(String method) {
    // Few, since Armijo's rule amplifies the rounding of sums that are taken in another order.
    Result job =
        Cli.result(
            directory, "nmf", image, "--accept-poor --rank 4 --iterations 4 --method", method);
    Unmixing arrays =
        new Factorizer(method.split(" ")[0])
            .init(method.endsWith("random") ? "random" : "endmembers")
            .iterations(4)
            .fit(pixels, 4);
    Result.areClose(arrays.abundances(), job.abundances(), 1e-5);
  }

  @Test
  void aLargeImageIsSampledAlikeFromAFileAndFromAnArray() throws IOException {
    Path large = Mixture.of(640, 640, 3, 8, 30).write(directory, "large");
    Result.areClose(
        new EndmemberFinder().rank(3).find(Mixture.read(large)),
        Cli.result(directory, "extract", large, "--rank 3").endmembers(),
        1e-9);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStageRefusesAColumnOfOtherBands(boolean wavelengths) throws IOException {
    Path file =
        wavelengths ? image : new Mixture(50, 70, null, null, pixels).write(directory, "bare");
    Function<String, Dataset<Row>> column =
        bands -> Sql.session().read().format("unmix").option("bands", bands).load(file.toString());
    String saved = directory.resolve("first-" + wavelengths).toString();
    new Unmixer().setRank(3).setDense(true).fit(column.apply("1-15")).save(saved);
    UnmixerModel model = UnmixerModel.load(saved);
    assertThatThrownBy(() -> model.transform(column.apply("26-40")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("cannot be matched", "1-15", "column 'features'", "26-40");
    Result.areClose(
        Sql.abundances(model.transform(column.apply("1-40"))),
        Sql.abundances(model.transform(column.apply("1-15"))),
        0);
  }

  @Test
  void aSavedDefaultOutlivesAChangeOfTodays() throws IOException {
    Path saved = directory.resolve("defaults");
    Dataset<Row> rows = Sql.session().read().format("unmix").load(image.toString());
    new Unmixer().setRank(4).fit(rows).save(saved.toString());
    Path file = saved.resolve("metadata/part-00000");
    Files.deleteIfExists(file.resolveSibling(".part-00000.crc"));
    Files.writeString(
        file, Files.readString(file).replace("\"fractions\":false", "\"fractions\":true"));
    assertThat(
            Arrays.stream(Sql.abundances(UnmixerModel.load(saved.toString()).transform(rows)))
                .mapToDouble(Spectra::total))
        .allMatch(sum -> Math.abs(sum - 1) < 1e-12);
  }
}
