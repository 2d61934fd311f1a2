package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.ml.Unmixer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.DenseMatrix;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("system")
class DataSourceTest {
  @TempDir Path directory;

  private static DenseMatrix matrix(double[][] spectra) {
    return new DenseMatrix(
        spectra[0].length, spectra.length, Products.flatten(spectra, 0, spectra.length));
  }

  @Test
  void jasperGivesTheAbundancesOfRun() throws IOException {
    Path image = Cli.shared("jasperRidge2_R198.mat");
    Result result =
        Cli.result(directory, "run", image, "--endmembers", Cli.shared("jasper_endmembers.csv"));
    SparkSession spark = Sql.session();
    Dataset<Row> pixels = spark.read().format("unmix").load(image.toString());
    List<Row> rows =
        new Unmixer()
            .setEndmembers(matrix(result.endmembers()))
            .fit(pixels)
            .transform(pixels)
            .select("line", "sample", "abundances")
            .collectAsList();
    double[][] found = new double[rows.size()][];
    rows.forEach(
        row ->
            found[row.getInt(0) * 100 + row.getInt(1)] =
                Arrays.stream(row.<Vector>getAs(2).toArray())
                    .map(value -> (float) value)
                    .toArray());
    assertThat(found).isDeepEqualTo(result.abundances());
  }

  @Test
  void sqlFindsPlacesAndSpectraAndReadsOnlyWhatItNeeds() throws IOException {
    Mixture scene = Mixture.of(100, 150, 3, 5, 30);
    Arrays.stream(scene.pixels()).forEach(pixel -> pixel[1] = Double.NaN);
    scene.pixels()[151][0] = Double.NaN;
    Path image =
        scene.write(
            directory,
            "a",
            "map info = {UTM, 1, 1, 500000, 4100000, 30, 30, 11, North, WGS-84}",
            "wavelength = {400, 500, 600, 700, 800}");
    SparkSession spark = Sql.session();
    spark.sql(
        "CREATE TEMPORARY VIEW a USING unmix OPTIONS (path '" + image + "', bands '1-4', SCALE 2)");
    Dataset<Row> pixels = spark.table("a");
    assertThat(pixels.schema().apply("x").metadata().getString("crs")).isEqualTo("EPSG:32611");
    assertThat(pixels.schema().apply("spectrum").metadata().getDoubleArray("wavelengths"))
        .containsExactly(400, 600, 700);
    assertThat(spark.sql("SELECT x, y, spectrum[1] FROM a WHERE line = 99 AND sample = 2").first())
        .isEqualTo(
            RowFactory.create(500075.0, 4097015.0, 2.0 * (float) scene.pixels()[99 * 150 + 2][2]));
    assertThat(spark.sql("SELECT line, sample FROM a WHERE features IS NULL").collectAsList())
        .containsExactly(RowFactory.create(1, 1));
    // Line 27 lies in the first two of four partitions.
    Map.of(
            "= 27",
            List.of(1, 2),
            "< 27",
            List.of(27, 1),
            "<= 27",
            List.of(28, 2),
            "> 27",
            List.of(72, 3),
            ">= 27",
            List.of(73, 4))
        .forEach(
            (bound, expected) -> {
              JavaRDD<Row> rows = pixels.where("line " + bound).toJavaRDD();
              assertThat(List.of((int) rows.count() / 150, rows.getNumPartitions()))
                  .as(bound)
                  .isEqualTo(expected);
            });

    checkPatterns(spark, scene);
    checkTransform(pixels, scene);
  }

  private void checkPatterns(SparkSession spark, Mixture scene) throws IOException {
    scene.write(directory, "b", "wavelength = {400, 500, 600, 700, 800}");
    assertThat(
            spark
                .read()
                .format("unmix")
                .load(directory + "/[ab].*")
                .groupBy("image")
                .count()
                .collectAsList())
        .extracting(row -> row.getLong(1))
        .containsExactly(15000L, 15000L);
    Mixture.of(9, 9, 3, 5, 30).write(directory, "c");
    assertThatThrownBy(() -> spark.read().format("unmix").load(directory + "/*.hdr"))
        .hasMessageContaining("c.img: its usable bands differ");
    assertThatThrownBy(
            () -> spark.read().format("unmix").option("band", "1").load(directory + "/a.hdr"))
        .hasMessageContaining("'band' is not an option");
  }

  private void checkTransform(Dataset<Row> pixels, Mixture scene) throws IOException {
    Dataset<Row> unmixed =
        new Unmixer()
            .setEndmembers(matrix(Spectra.columns(scene.endmembers(), new int[] {0, 2, 3})))
            .setDense(true)
            .fit(pixels)
            .transform(pixels);
    assertThat(unmixed.columns()).endsWith("image", "abundances", "residual");
    assertThat(AttributeGroup.fromStructField(unmixed.schema().apply("abundances")).size())
        .isEqualTo(3);
    assertThat(unmixed.where("line = 0").toJavaRDD().getNumPartitions()).isEqualTo(1);
    assertThat(unmixed.select("abundances", "residual").queryExecution().optimizedPlan().toString())
        .containsOnlyOnce("UDF(");
    Files.delete(directory.resolve("a.img"));
    assertThat(unmixed.select("line", "x").collectAsList()).hasSize(15000);
  }
}
