package io.unmix.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.unmix.arrays.AbundanceSolver;
import io.unmix.arrays.Unmixing;
import io.unmix.error.BadInputException;
import io.unmix.examples.PipelineExample;
import io.unmix.internal.math.linalg.Matching;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.math.synthetic.RandomSpectra;
import io.unmix.internal.math.synthetic.SceneRecipe;
import io.unmix.internal.math.synthetic.SyntheticScene;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("system")
class UnmixerTest {
  private static final double[][] SPECTRA = RandomSpectra.draw(4, 30, 1);
  private static final SyntheticScene SCENE =
      new SyntheticScene(new SceneRecipe(50, 100, 3, 1, 30, 1), SPECTRA);
  private static final double[][] PIXELS =
      IntStream.range(0, 5000)
          .mapToObj(
              p ->
                  p == 3
                      ? Spectra.filled(30, Double.NaN)
                      : SCENE.spectrum(p / 100, p % 100, SCENE.abundances(p / 100, p % 100)))
          .toArray(double[][]::new);
  private static SparkSession spark;
  @TempDir Path directory;

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.ui.enabled", false)
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  private static Dataset<Row> frame(double[]... pixels) {
    return spark.createDataFrame(
        Arrays.stream(pixels)
            .map(pixel -> RowFactory.create(Double.isNaN(pixel[0]) ? null : Vectors.dense(pixel)))
            .toList(),
        new StructType().add("features", SQLDataTypes.VectorType()));
  }

  private static double[][] abundances(Dataset<Row> result) {
    return result.select("abundances").collectAsList().stream()
        .map(
            row -> row.isNullAt(0) ? Spectra.filled(4, Double.NaN) : row.<Vector>getAs(0).toArray())
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "homotopy", "l1"})
  void theModelRepeatsTheBudgetsChoiceAfterSavingAndLoading(String solver) throws IOException {
    Unmixer unmixer =
        new Unmixer()
            .setEndmembers(new DenseMatrix(30, 4, Products.flatten(SPECTRA, 0, 4)))
            .setAvgMaterials(1.5)
            .setSolver(solver);
    unmixer.save(directory.resolve("estimator").toString());
    Unmixer.load(directory.resolve("estimator").toString())
        .copy(ParamMap.empty())
        .fit(frame(PIXELS))
        .save(directory.resolve("model").toString());
    double[][] found =
        abundances(
            UnmixerModel.load(directory.resolve("model").toString()).transform(frame(PIXELS)));
    double[][] expected =
        new AbundanceSolver().avgMaterials(1.5).solver(solver).solve(SPECTRA, PIXELS).abundances();
    assertThat(IntStream.range(0, 5000).filter(p -> !Arrays.equals(found[p], expected[p])).count())
        .isZero();
    assertThat(spark.sparkContext().getPersistentRDDs().size()).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 3.5, 5, 20})
  void theModelMeetsAnErrorBudgetOnEveryTrainingRow(double percent) {
    Unmixer unmixer =
        new Unmixer().setEndmembers(new DenseMatrix(30, 4, Products.flatten(SPECTRA, 0, 4)));
    AbundanceSolver arrays = new AbundanceSolver();
    if (percent > 0) {
      unmixer.setMaxError(percent);
      arrays.maxError(percent);
    }
    assertThat(
            Arrays.deepEquals(
                abundances(unmixer.fit(frame(PIXELS)).transform(frame(PIXELS))),
                arrays.solve(SPECTRA, PIXELS).abundances()))
        .isTrue();
  }

  /** CrossValidator gives each point of its grid to the estimator, and then to the model. */
  @Test
  void aGridsValuesDoNotReplaceWhatTheModelLearned() {
    Unmixer unmixer =
        new Unmixer().setEndmembers(new DenseMatrix(30, 4, Products.flatten(SPECTRA, 0, 4)));
    ParamMap point = new ParamMap().put(unmixer.solver(), "auto");
    Dataset<Row> rows = frame(Arrays.copyOfRange(PIXELS, 100, 200));
    UnmixerModel model = unmixer.fit(rows, point);
    assertThat(abundances(model.transform(rows, point)))
        .isDeepEqualTo(abundances(model.transform(rows)));
    assertThat(model.copy(point.put(model.solver(), "swap")).getOrDefault(model.solver()))
        .isEqualTo("swap");
  }

  @Test
  void theStepThatMeetsTheBudgetIsTaken() throws IOException {
    Unmixer unmixer =
        new Unmixer().setEndmembers(new DenseMatrix(3, 2, new double[] {1, 0, 0, 0, 1, 0}));
    Dataset<Row> one = frame(new double[] {2, 0, 0});
    unmixer.fit(one).save(directory.resolve("model").toString());
    assertThat(
            abundances(
                UnmixerModel.load(directory.resolve("model").toString())
                    .copy(ParamMap.empty())
                    .transform(one))[0])
        .containsExactly(2, 0);
    Dataset<Row> three = frame(new double[][] {{1, 0, 0}, {0, 1, 0}, {0.6, 0.4, 0}});
    assertThat(abundances(unmixer.setMaxError(1).fit(three).transform(three)))
        .isDeepEqualTo(new double[][] {{1, 0}, {0, 1}, {0.6, 0.4}});
  }

  @Test
  void itFindsTheRankAndTheSpectraDespiteEmptyPartitions() {
    Matrix found = new Unmixer().fit(frame(PIXELS).union(frame())).getEndmembers();
    assertThat(found.numCols()).isEqualTo(4);
    assertThat(Matching.of(SPECTRA, Products.unflatten(found.toArray(), 4, 30)).meanAngle())
        .isLessThan(1);
  }

  @Test
  void formatVersionOneLoadsAndALaterOneIsRefused() throws IOException {
    String saved =
        """
        {"class":"io.unmix.ml.UnmixerModel","formatVersion":1,"uid":"u","paramMap":{"solver":"arborescent","threshold":0.5,"minMaterials":1,\
        "endmembers":{"class":"matrix","type":1,"numRows":2,"numCols":2,"values":[2.0,0.0,0.0,1.0],"isTransposed":false}}}
        """;
    Path file = Files.createDirectory(directory.resolve("metadata")).resolve("part-00000");
    Files.writeString(file, saved);
    assertThat(
            abundances(
                UnmixerModel.load(directory.toString()).transform(frame(new double[] {3, 0.5})))[0])
        .containsExactly(1.5, 0);
    Files.writeString(file, saved.replace("Version\":1", "Version\":99"));
    assertThatThrownBy(() -> UnmixerModel.load(directory.toString()))
        .hasMessageContaining("later version");
  }

  @ParameterizedTest
  @ValueSource(strings = {"d2b66fc", "3d36e86", "b94b385"})
  void whatAReleaseSavedLoads(String commit) throws IOException {
    Path saved =
        Path.of(System.getProperty("unmix.home"), "pipeline/src/test/resources/release-" + commit);
    double[][] rows = {{3, 0.5, 0}, {1, 1, 0.1}, {0.2, 2, 0}, {0.1, 0.1, 0}};
    UnmixerModel model = UnmixerModel.load(saved.resolve("model").toString());
    assertThat(model.diagnostics().isEmpty()).isEqualTo(commit.equals("d2b66fc"));
    assertThat(Arrays.deepToString(abundances(model.transform(frame(rows)))))
        .isEqualTo(Files.readString(saved.resolve("abundances.txt")).strip());
    UnmixerModel again = Unmixer.load(saved.resolve("estimator").toString()).fit(frame(rows));
    assertThat(again.getEndmembers()).isEqualTo(model.getEndmembers());
    assertThat(abundances(again.transform(frame(rows))))
        .isDeepEqualTo(abundances(model.transform(frame(rows))));
  }

  @Test
  void fillIsNullAndASpikeIsLeftOutAlsoInASavedModel() throws IOException {
    double[][] rows = Arrays.stream(PIXELS, 4, 204).map(double[]::clone).toArray(double[][]::new);
    Arrays.fill(rows[0], 0);
    Arrays.fill(rows[1], 65535);
    rows[2][7] = 65535;
    rows[3][7] = -9999;
    rows[4] = rows[5].clone();
    rows[4][9] += 5;
    Unmixer stage =
        new Unmixer()
            .setEndmembers(new DenseMatrix(30, 4, Products.flatten(SPECTRA, 0, 4)))
            .setDense(true);
    stage.fit(frame(rows)).save(directory.resolve("model").toString());
    List<Row> solved =
        UnmixerModel.load(directory.resolve("model").toString())
            .transform(frame(rows))
            .select("abundances")
            .collectAsList();
    assertThat(IntStream.range(0, 200).filter(p -> solved.get(p).isNullAt(0)))
        .containsExactly(0, 1, 2, 3);
    assertThat(Vectors.sqdist(solved.get(4).getAs(0), solved.get(5).getAs(0))).isLessThan(1e-3);
    stage.setOption("nodata", Double.NaN).fit(frame(rows[0], rows[5])).save(directory + "/stated");
    assertThat(abundances(UnmixerModel.load(directory + "/stated").transform(frame(rows[0])))[0])
        .containsOnly(0);
  }

  @Test
  void theStageAndTheArraysTakeTheSameOptionsAndGiveTheSameDiagnostics() throws IOException {
    new Unmixer()
        .setEndmembers(new DenseMatrix(30, 4, Products.flatten(SPECTRA, 0, 4)))
        .setSolver("anti-lopsided")
        .setOption("solverIterations", 2)
        .setOption("fractions", true)
        .fit(frame(PIXELS))
        .save(directory.resolve("model").toString());
    UnmixerModel model =
        UnmixerModel.load(directory.resolve("model").toString()).copy(ParamMap.empty());
    Unmixing arrays =
        new AbundanceSolver()
            .solver("anti-lopsided")
            .option("solverIterations", 2)
            .fractions(true)
            .solve(SPECTRA, PIXELS);
    assertThat(model.diagnostics()).contains(arrays.diagnostics());
    assertThat(arrays.diagnostics().exact()).isFalse();
    assertThat(arrays.diagnostics().notices())
        .singleElement()
        .asString()
        .contains("within solverIterations");
    assertThat(abundances(model.transform(frame(PIXELS[9])))[0])
        .containsExactly(arrays.abundances()[9]);
    assertThat(Spectra.total(arrays.abundances()[9])).isCloseTo(1, within(1e-12));
  }

  @Test
  void aLibraryWithClassesAndUncertaintySurvivesSaving() throws IOException {
    double[][] library =
        Stream.of(RandomSpectra.draw(6, 30, 9), SPECTRA)
            .flatMap(Arrays::stream)
            .toArray(double[][]::new);
    new Unmixer()
        .setLibrary(new DenseMatrix(30, 10, Products.flatten(library, 0, 10)))
        .setClasses("c b a c b a a b a b".split(" "))
        .setDense(true)
        .setOption("uncertainty", true)
        .fit(frame(PIXELS))
        .save(directory.resolve("model").toString());
    UnmixerModel model = UnmixerModel.load(directory.resolve("model").toString());
    int[] chosen = model.getOrDefault(model.chosen());
    assertThat(chosen).containsExactlyInAnyOrder(6, 7, 8, 9);
    Unmixing expected =
        new AbundanceSolver()
            .dense(true)
            .uncertainty(true)
            .classes(List.of("b", "b", "a", "a"))
            .solve(Spectra.select(library, chosen), PIXELS);
    Row row = model.transform(frame(PIXELS[9])).first();
    assertThat(row.<Vector>getAs("abundances").toArray())
        .containsExactly(expected.abundances()[9], within(1e-12));
    assertThat(row.<Vector>getAs("abundances_uncertainty").toArray())
        .containsExactly(expected.uncertainty()[9], within(1e-12));
  }

  @Test
  void badColumnsAreRefused() {
    assertThatThrownBy(() -> new Unmixer().setInputCol("bands").fit(frame(PIXELS[0])))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("'bands'");
    assertThatThrownBy(() -> new Unmixer().fit(frame(PIXELS[0], new double[2])))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("2 bands");
  }

  @Test
  void theExampleRuns() throws IOException {
    double[][] found =
        abundances(
            PipelineExample.run(spark, directory.resolve("pipeline").toString()).orderBy("id"));
    assertThat(found[5]).containsExactly(new double[] {0.5, 0.5}, within(1e-9));
  }
}
