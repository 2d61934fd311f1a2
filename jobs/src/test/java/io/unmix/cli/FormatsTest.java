package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.BandRanges;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Matrix;

@Tag("slow")
class FormatsTest {
  static final String FORMS =
      Cli.HOME.resolve("pipeline/src/test/python/images/forms.py").toString();

  @TempDir Path directory;

  private Stream<DynamicTest> everyFormGivesTheAbundancesOf(Path mat, Path library)
      throws IOException {
    Path forms = Files.createDirectory(directory.resolve("forms"));
    Python.run(FORMS, mat, forms);
    Result expected = Cli.result(directory, "run", mat, "--dense --endmembers", library);
    String used = "--bands 1-" + (int) expected.number("bands");
    List<String> names =
        Stream.of(forms.toFile().list())
            .filter(name -> !name.matches(".*\\.(hdr|xml)"))
            .sorted()
            .toList();
    assertThat(names).hasSizeGreaterThan(25);
    return names.stream()
        .map(
            name ->
                DynamicTest.dynamicTest(
                    name,
                    () -> {
                      Result result =
                          Cli.result(
                              directory,
                              "run",
                              forms.resolve(name),
                              "--dense --endmembers",
                              library,
                              name.equals("emit.nc") ? used : "");
                      assertThat(
                              Arrays.equals(
                                  result.bytes("abundances.img"), expected.bytes("abundances.img")))
                          .isTrue();
                      if (name.equals("emit.nc")) {
                        assertThat(
                                Cli.result(directory, "extract", forms.resolve(name), "--rank 2")
                                    .number("bands"))
                            .isEqualTo(expected.number("bands"));
                      }
                    }));
  }

  @TestFactory
  Stream<DynamicTest> jasper() throws IOException {
    return everyFormGivesTheAbundancesOf(
        Cli.shared("jasperRidge2_R198.mat"), Cli.shared("jasper_endmembers.csv"));
  }

  /** Whole numbers, bands by pixels, with the pixels column by column. */
  static Path writeMat(Mixture scene, Path directory) throws IOException {
    Matrix values = Mat5.newMatrix(scene.pixels()[0].length, scene.pixels().length);
    for (int p = 0; p < values.getNumCols(); p++) {
      for (int band = 0; band < values.getNumRows(); band++) {
        values.setDouble(
            band,
            p / scene.samples() + p % scene.samples() * scene.lines(),
            Math.rint(Math.abs(5000 * scene.pixels()[p][band])));
      }
    }
    Path mat = directory.resolve("scene.mat");
    Mat5.writeToFile(
        Mat5.newMatFile()
            .addArray("Y", values)
            .addArray("nRow", Mat5.newScalar(scene.lines()))
            .addArray("nCol", Mat5.newScalar(scene.samples())),
        mat.toFile());
    return mat;
  }

  @ParameterizedTest
  @CsvSource({
    "x.tif, EPSG:32611, 0",
    "x.img, EPSG:32733, 0",
    "x.tif, EPSG:4326, 0",
    "x.img, EPSG:4326, 0",
    "x.img, EPSG:26912, 25",
    "x.tif, EPSG:25832, -40",
    "x.img, EPSG:5070, 0",
    "x.nc, EPSG:32611, 0"
  })
  void gdalReadsTheInputsGeoreferenceInBothFormats(String name, String system, int rotation) {
    Path image = directory.resolve(name);
    Python.run("georeference.py", "make", image, system, rotation);
    Result envi = Cli.result(directory, "run", image, "--rank 2");
    Result tiff = Cli.result(directory, "run", image, "--rank 2 --format geotiff");
    assertThat(
            Python.run(
                "georeference.py", "same", image, envi.directory().resolve("abundances.img")))
        .startsWith("material_2 ")
        .isEqualTo(
            Python.run(
                "georeference.py", "same", image, tiff.directory().resolve("abundances.tif")));
  }

  @Test
  void emitUnmixesAgainstALibraryOnOtherWavelengths() throws IOException {
    Path image = Cli.shared("emit20250324t221005_jpl_unmix_ex");
    Result result =
        Cli.result(
            directory, "run", image, "--endmembers", Cli.shared("basic_endmember_library.csv"));
    String[] flags =
        Files.readString(Path.of(image + ".hdr"))
            .replaceFirst("(?s).*bbl\\s*=\\s*\\{([^}]*).*", "$1")
            .split(",");
    int[] used = BandRanges.parse(result.summary().at("/image/bandsUsed").asText(), 285);
    assertThat(Arrays.stream(used))
        .hasSizeGreaterThan(200)
        .allMatch(band -> Double.parseDouble(flags[band]) == 1);
    assertThat(result.summary().get("notices").toString()).contains("Gaussian");
    assertThat(result.error()).isLessThan(15);
  }

  @Test
  void maskBandsAndNodataApply() throws IOException {
    Mixture scene = Mixture.of(2, 3, 3, 12, 30);
    scene.pixels()[5][2] = 77;
    Arrays.stream(scene.pixels()).forEach(pixel -> pixel[11] = Double.NaN);
    Path mask = Files.writeString(directory.resolve("mask.csv"), "1,0,1\n1,1,1\n");
    Result result =
        Cli.result(
            directory,
            "run",
            scene.write(directory, "scene"),
            "--endmembers",
            scene.writeLibrary(directory),
            "--bands 2- --nodata 77 --mask",
            mask);
    assertThat(Arrays.stream(result.abundances()).map(pixel -> pixel[0] >= 0))
        .containsExactly(true, false, true, true, true, false);
    assertThat(result.summary().at("/image/bandsUsed").asText()).isEqualTo("2-11");
  }

  @ParameterizedTest
  @ValueSource(strings = {"array", "vector"})
  void parquetFromSparkSqlIsReadAndOursIsReadByIt(String kind) throws IOException {
    Mixture scene = Mixture.of(30, 200, 3, 12, 30);
    Arrays.stream(scene.pixels())
        .forEach(pixel -> Arrays.setAll(pixel, band -> (float) pixel[band]));
    Arrays.fill(scene.pixels()[4], 1, 12, 0);
    Path library = scene.writeLibrary(directory);
    Path table = directory.resolve("table");
    StructType schema =
        new StructType()
            .add("line", "int")
            .add("sample", "int")
            .add(
                "spectrum",
                kind.equals("array")
                    ? DataTypes.createArrayType(DataTypes.DoubleType)
                    : SQLDataTypes.VectorType());
    List<Row> rows =
        IntStream.range(0, 6000)
            .mapToObj(
                p ->
                    RowFactory.create(
                        p / 200,
                        p % 200,
                        kind.equals("array")
                            ? scene.pixels()[p]
                            : Vectors.dense(scene.pixels()[p]).compressed()))
            .toList();
    Sql.session().createDataFrame(rows, schema).write().parquet(table.toString());
    Result expected =
        Cli.result(directory, "run", scene.write(directory, "scene"), "--endmembers", library);
    Cli.result(directory, "run", table, "--endmembers", library).hasTheDataOf(expected);
    Result written = Cli.result(directory, "run", table, "--format parquet --endmembers", library);
    assertThat(
            Sql.session()
                .read()
                .parquet(written.directory().resolve("abundances.parquet").toString())
                .orderBy("line", "sample")
                .select("mb")
                .collectAsList()
                .stream()
                .mapToDouble(row -> row.getFloat(0))
                .toArray())
        .isEqualTo(Spectra.column(expected.abundances(), 1));
  }
}
