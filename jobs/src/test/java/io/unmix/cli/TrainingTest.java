package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.unmix.arrays.ArrayUnmixer;
import io.unmix.arrays.Unmixing;
import io.unmix.arrays.UnmixingModel;
import io.unmix.error.BadInputException;
import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.ml.Unmixer;
import io.unmix.ml.UnmixerModel;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Maps that are learned from known fractions. */
@Tag("system")
class TrainingTest {
  private static final int SAMPLES = 60;
  private static final int BANDS = 6;
  private static final String GRID =
      "map info = {UTM, 1, 1, 400000, 5800000, 30, 30, 33, North, WGS-84}";
  private static final String NAMES = "band names = {a, b, c, d, e, f}";
  private static final List<String> CLASSES = List.of("ma", "mb", "mc");

  /** The pixels of the third line. */
  private static final int[] PLOTS = IntStream.range(2 * SAMPLES, 3 * SAMPLES).toArray();

  @TempDir static Path directory;
  private static Mixture scene;
  private static Path image;
  private static Path plots;
  private static Result learned;

  @BeforeAll
  static void learn() throws IOException {
    scene = Mixture.of(8, SAMPLES, 3, BANDS, 35);
    image = scene.write(directory, "site_2021-07-10", GRID, NAMES);
    plots = table("plots", "ma,mb,mc", TrainingTest::fractions);
    learned = Cli.result(directory, "run", image, "--training", plots, "--uncertainty");
  }

  private static String fractions(int pixel) {
    return joined(scene.abundances()[pixel]);
  }

  private static String joined(double[] values) {
    return Arrays.stream(values).mapToObj(Double::toString).collect(Collectors.joining(","));
  }

  private static Path table(String name, String fields, IntFunction<String> cells)
      throws IOException {
    StringBuilder text = new StringBuilder("x,y," + fields + "\n");
    for (int p : PLOTS) {
      if (!cells.apply(p).isEmpty()) {
        text.append(
            "%d,%d,%s\n"
                .formatted(
                    400015 + 30 * (p % SAMPLES), 5799985 - 30 * (p / SAMPLES), cells.apply(p)));
      }
    }
    return Files.writeString(directory.resolve(name + ".csv"), text);
  }

  private static Path changed(String stem, UnaryOperator<double[]> change, String... fields)
      throws IOException {
    double[][] pixels = Arrays.stream(scene.pixels()).map(change).toArray(double[][]::new);
    return new Mixture(8, SAMPLES, scene.endmembers(), scene.abundances(), pixels)
        .write(directory, stem, fields);
  }

  private static Cli.Outcome run(Object... args) {
    Path output = directory.resolve("out-" + Arrays.hashCode(args));
    Object[] all = Arrays.copyOf(args, args.length + 2);
    all[args.length] = "--output";
    all[args.length + 1] = output;
    return Cli.run(all);
  }

  private static double rmse(Result result) {
    double[][] maps = result.abundances();
    double[] errors = new double[maps.length];
    Arrays.setAll(errors, p -> Spectra.distance(maps[p], scene.abundances()[p]));
    return Spectra.norm(errors) / Math.sqrt(3.0 * maps.length);
  }

  @Test
  void theMapItsAccuracyAndItsIntervalsAreNumPys() throws IOException {
    Path rows =
        Files.write(
            directory.resolve("rows.csv"),
            IntStream.range(-1, PLOTS.length)
                .mapToObj(i -> i < 0 ? "header" : PLOTS[i] + "," + fractions(PLOTS[i]))
                .toList());
    double[][] expected =
        Python.run("learn.py", directory.resolve("site_2021-07-10.img"), BANDS, rows)
            .lines()
            .map(line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new);
    double[][] maps = Arrays.copyOfRange(expected, 1, expected.length);
    Result.areClose(learned.abundances(), Spectra.columns(maps, new int[] {0, 1, 2}), 1e-4);
    Result.areClose(
        learned.image("uncertainty.img"), Spectra.columns(maps, new int[] {3, 4, 5}), 1e-4);
    assertThat(learned.summary().at("/accuracy/rmse").asDouble())
        .isCloseTo(expected[0][0], within(1e-5));
    assertThat(learned.findings()).isEmpty();
    assertThat(learned.text("residual.hdr")).contains("unlikeness");
    assertThat(learned.error()).isCloseTo(scene.errorOf(learned), within(1e-3));
    assertThat(learned.text("training_pixels.csv").lines()).hasSize(61).contains("2.00,59.00");
  }

  @Test
  void percentagesAmongOtherFieldsAndAnImageOfFractionsGiveTheSameMap() throws IOException {
    Path percent =
        table(
            "percent",
            "id,radius,ma,mb,mc,total",
            p -> p % 100 + ",50," + joined(Spectra.scaled(scene.abundances()[p], 100)) + ",100");
    double[][] line = Spectra.select(scene.abundances(), PLOTS);
    Path raster =
        new Mixture(1, SAMPLES, line, line, line)
            .write(
                directory, "line", GRID.replace("5800000", "5799940"), "band names = {ma, mb, mc}");
    for (Path same : List.of(percent, raster)) {
      Result result = Cli.result(directory, "run", image, "--training", same);
      assertThat(result.materials()).isEqualTo(CLASSES);
      Result.areClose(result.abundances(), learned.abundances(), 1e-5);
    }
  }

  @Test
  void theArraysAndSparkLearnItTooAndApplyItsModel() throws IOException {
    double[][] pixels = Mixture.read(image);
    Unmixing arrays =
        new ArrayUnmixer()
            .training(
                Spectra.select(pixels, PLOTS), Spectra.select(scene.abundances(), PLOTS), CLASSES)
            .fit(pixels);
    Result.areClose(arrays.abundances(), learned.abundances(), 1e-5);
    Result.areClose(
        Spectra.transpose(new double[][] {arrays.unlikeness()}),
        learned.image("residual.img"),
        1e-5);
    UnmixingModel stored = UnmixingModel.read(new StringReader(learned.text("model.json")));
    Result.areClose(stored.apply(pixels).uncertainty(), learned.image("uncertainty.img"), 1e-6);

    IntFunction<Vector> known = p -> p / SAMPLES == 2 ? Vectors.dense(scene.abundances()[p]) : null;
    Dataset<Row> rows =
        Sql.session()
            .createDataFrame(
                IntStream.range(0, pixels.length)
                    .mapToObj(p -> RowFactory.create(Vectors.dense(pixels[p]), known.apply(p)))
                    .toList(),
                new StructType()
                    .add("features", SQLDataTypes.VectorType())
                    .add("known", SQLDataTypes.VectorType()));
    Unmixer helped =
        new Unmixer()
            .setTrainingCol("known")
            .setEndmembers(new DenseMatrix(BANDS, 3, Products.flatten(scene.endmembers(), 0, 3)));
    Result.areClose(
        Sql.abundances(helped.fit(rows).transform(rows)),
        Cli.result(
                directory,
                "run",
                image,
                "--training",
                plots,
                "--endmembers",
                scene.writeLibrary(directory))
            .abundances(),
        1e-5);
    Path saved = directory.resolve("stage");
    new Unmixer().setTrainingCol("known").fit(rows).write().save(saved.toString());
    for (Path model : List.of(saved, learned.directory())) {
      Result.areClose(
          UnmixerModel.load(model.toString()).transform(rows).collectAsList().stream()
              .map(row -> row.<Vector>getAs("abundances").toArray())
              .toArray(double[][]::new),
          learned.abundances(),
          1e-5);
    }
  }

  @Test
  void aModelNeedsItsOwnBandsInAnyOrderAndItsOwnScale() throws IOException {
    Path reversed =
        changed(
            "reversed",
            pixel -> IntStream.range(0, BANDS).mapToDouble(b -> pixel[BANDS - 1 - b]).toArray(),
            "band names = {f, e, d, c, b, a}");
    Result.areClose(
        Cli.result(directory, "apply", learned.directory(), reversed).abundances(),
        learned.abundances(),
        1e-6);
    run("run", image, reversed, "--training", plots).isRefused("its bands differ");
    Path fewer = changed("fewer", pixel -> Arrays.copyOf(pixel, 5), "band names = {a, b, c, d, e}");
    run("apply", learned.directory(), fewer).isRefused("the very bands");
    Cli.Outcome scaled =
        run("apply", learned.directory(), changed("scaled", pixel -> Spectra.scaled(pixel, 1e4)));
    assertThat(scaled.status()).isEqualTo(3);
    Path shifted = changed("shifted", pixel -> Spectra.sum(pixel, Spectra.filled(BANDS, 0.1)));
    assertThat(
            Cli.result(directory, "apply", learned.directory(), shifted, "--accept-poor")
                .findings())
        .containsExactly("unlike-training");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"origin\" : [ | \"origin\" : [ 1, | does not fit",
        "\"reach\" : | \"reach\" : null, \"x\" : | lacks a value",
        "\"kind\" : \"learned\" | \"kind\" : \"linear\" | does not agree"
      })
  void aDamagedRegressionIsRefused(String old, String replacement, String cause) {
    String text = learned.text("model.json").replace(old, replacement);
    assertThatThrownBy(() -> UnmixingModel.read(new StringReader(text)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void aBatchHasOneModelFromThePlotsOfEachDate() throws IOException {
    Path march = changed("site_2021-03-01", pixel -> Spectra.scaled(pixel, 1.01), GRID, NAMES);
    Path dated =
        table(
            "dated",
            "ma,mb,mc,survey_date",
            p -> fractions(p) + (p % 2 == 0 ? ",2021/07/20" : ",01.07.2021"));
    Result batch = Cli.result(directory, "run", image, march, "--training", dated);
    Result early = new Result(batch.directory().resolve("site_2021-03-01"));
    Result late = new Result(batch.directory().resolve("site_2021-07-10"));
    assertThat(early.text("model.json")).isEqualTo(late.text("model.json"));
    assertThat(late.summary().at("/training/plots").asInt()).isEqualTo(60);
    assertThat(early.text("training_pixels.csv")).isEqualTo("line,sample\n");
    run("run", march, "--training", dated).isRefused("more than 30 days", "2021-03-01");
    Cli.run("evaluate", early.directory(), "--reference", dated).isRefused("more than 30 days");
    JsonNode near =
        new ObjectMapper()
            .readTree(
                Cli.run("evaluate", late.directory(), "--reference", dated, "--within 9 --json")
                    .succeeds()
                    .out());
    assertThat(near.get("pixels").asInt()).isEqualTo(30);
  }

  @Test
  void aTrueLibraryBeatsFewPlotsAndPureOnesAreALibrary() throws IOException {
    Path few =
        table(
            "few",
            "mc,mb,ma",
            p ->
                p % 6 > 0
                    ? ""
                    : joined(Spectra.columns(scene.abundances(), new int[] {2, 1, 0})[p]));
    Result helped =
        Cli.result(
            directory,
            "run",
            image,
            "--training",
            few,
            "--endmembers",
            scene.writeLibrary(directory));
    assertThat(helped.materials()).isEqualTo(CLASSES);
    assertThat(helped.summary().at("/training/choice").asText()).isNotEqualTo("learned");
    assertThat(rmse(helped)).isLessThan(0.05);
    assertThat(Cli.result(directory, "apply", helped.directory(), image).abundances())
        .isDeepEqualTo(helped.abundances());

    int[] next = {0};
    Path pureImage =
        changed(
            "pure",
            pixel -> next[0]++ / 3 == 40 ? scene.endmembers()[(next[0] - 1) % 3] : pixel,
            GRID);
    Path points = table("points", "kind", p -> p < 123 ? CLASSES.get(p % 3) : "");
    Result.areClose(
        Cli.result(directory, "run", pureImage, "--training", points, "--classes kind")
            .abundances(),
        Cli.result(
                directory, "run", pureImage, "--cover --endmembers", scene.writeLibrary(directory))
            .abundances(),
        1e-5);
  }

  @Test
  void plotsOutsideTheAreaOfInterestCountToo() throws IOException {
    Path area =
        Files.writeString(
            directory.resolve("area.csv"),
            "name,wkt\npart,\"POLYGON ((400300 5799970, 400600 5799970, 400600 5799760, 400300 5799760, 400300 5799970))\"\n");
    Result part = Cli.result(directory, "run", image, "--training", plots, "--aoi", area);
    assertThat(part.summary().at("/training/plots").asInt()).isEqualTo(60);
    assertThat(part.text("training_pixels.csv").lines())
        .hasSize(11)
        .contains("1.00,0.00", "1.00,9.00");
  }

  /** A pixel's fractions in tenths, in which cover is counted, with at least one for each class. */
  private static double[] tenths(int pixel) {
    double first = 1 + Math.floor(7 * scene.abundances()[pixel][0]);
    double second = 1 + Math.floor(7 * scene.abundances()[pixel][1]);
    return new double[] {first / 10, second / 10, (10 - first - second) / 10};
  }

  @Test
  void polygonsOfClassesTeachTheirShareOfEachPixel() throws IOException {
    // Each pixel is cut into a strip for each class, so none is whole.
    StringBuilder text = new StringBuilder("kind,wkt\n");
    for (int p : PLOTS) {
      double left = 400000 + 30 * (p % SAMPLES);
      for (int c = 0; c < 3; c++) {
        double right = left + 30 * tenths(p)[c];
        text.append(
            "%s,\"POLYGON ((%2$s 5799910, %3$s 5799910, %3$s 5799940, %2$s 5799940, %2$s 5799910))\"\n"
                .formatted(CLASSES.get(c), left, right));
        left = right;
      }
    }
    Path strips = Files.writeString(directory.resolve("strips.csv"), text);
    Result result = Cli.result(directory, "run", image, "--training", strips, "--classes kind");
    Path shares = table("shares", "ma,mb,mc", p -> joined(tenths(p)));
    Result.areClose(
        result.abundances(),
        Cli.result(directory, "run", image, "--training", shares).abundances(),
        1e-4);
    run("run", image, "--endmembers", strips, "--classes kind")
        .isRefused("'ma', 'mb', 'mc'", "--training");
  }

  @Test
  void plotsThatTellNothingAreNotSound() throws IOException {
    Path misplaced = table("misplaced", "ma,mb,mc", p -> fractions(p * 7 % 120 + 240));
    assertThat(Cli.result(directory, "run", image, "--training", misplaced).findings())
        .contains("no-better-than-constant");
  }

  @Test
  void whatCannotBeLearnedFromIsRefused() throws IOException {
    refused("nine", "ma,mb,mc", p -> p < 129 ? fractions(p) : "", "only 9 place(s)", "at least 10");
    refused("absent", "ma,mb,mc,water", p -> fractions(p) + ",0", "any of 'water'");
    refused("typo", "ma,mb,mc", p -> p == 130 ? "0.5,0.5,0.5" : fractions(p), "in 1 of its 60");
    refused("zeros", "ma,mb,mc", p -> p == 130 ? "0,0,0" : fractions(p), "in 1 of its 60");
    refused("short", "ma,mb", p -> "0.3,0.4", "add up to 1 or to 100");
    refused(
        "legends",
        "ma,mb,mc,rest,last",
        p -> fractions(p) + "," + p % 5 / 5.0 + "," + (1 - p % 5 / 5.0),
        "--reference-names");
    refused("march", "ma,mb,mc,visited", p -> fractions(p) + ",20210301", "more than 30 days");
    run("run", image, "--training", plots, "--reference-names ma,mb,rock").isRefused("'rock'");
    refused("order", "ma,mb,mc,date", p -> fractions(p) + ",07/08/2021", "year first");
    Path cloud =
        changed(
            "cloud",
            pixel -> pixel == scene.pixels()[0] ? pixel : Spectra.filled(BANDS, Double.NaN),
            GRID);
    run("run", cloud, "--training", plots).isRefused("no valid pixel");
    run("run", image, "--training", plots, "--within 5").isRefused("no field of dates");
    run("run", image, "--training", plots, "--rank 3").isRefused("--rank does not apply");
    run("run", image, "--within 5").isRefused("an option of --training");
  }

  private static void refused(
      String name, String fields, IntFunction<String> cells, String... causes) throws IOException {
    run("run", image, "--training", table(name, fields, cells)).isRefused(causes);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "berlin, fractions_%s.tif, 0.145",
    "berlin, polygons_%s.gpkg, 0.160",
    "potsdam-points, fractions_%s.tif, 0.180",
    "salinas, fractions_%s.tif, 0.060",
    "raleigh, fractions_%s.tif, 0.235",
    "boreal, fractions_%s.tif, 0.255",
    "mars, fractions_%s.tif, 0.021"
  })
  void realSetsAreMappedAsTheManualSays(String name, String file, double most) throws IOException {
    Path set = Cli.shared("truth/" + name);
    double sum = 0;
    for (String parts : List.of("ab", "ba")) {
      Result result =
          Cli.result(
              directory,
              "run",
              set.resolve("image.tif"),
              "--training",
              set.resolve(file.formatted(parts.charAt(0))),
              file.startsWith("polygons") ? "--classes class" : "");
      Path other = set.resolve("fractions_" + parts.charAt(1) + ".tif");
      String figures =
          Cli.run("evaluate", result.directory(), "--json --reference", other).succeeds().out();
      sum += new ObjectMapper().readTree(figures).get("rmse").asDouble();
      assertThat(result.findings()).isEmpty();
    }
    assertThat(sum / 2).isLessThan(most);
  }

  @Test
  void anotherJobsResultKeepsNoListOfTrainingPixels() throws IOException {
    Path output = directory.resolve("replaced");
    Path plots = table("replaced", "ma,mb,mc", p -> joined(scene.abundances()[p]));
    Cli.run("run", image, "--training", plots, "--output", output).succeeds();
    assertThat(output.resolve("training_pixels.csv")).exists();
    Cli.run("extract", image, "--rank 3 --overwrite --output", output).succeeds();
    assertThat(output.resolve("training_pixels.csv")).doesNotExist();
  }
}
