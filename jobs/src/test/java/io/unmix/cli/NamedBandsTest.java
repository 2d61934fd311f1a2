package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.ml.Unmixer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bands that have names, and what --resume makes of files that change. */
@Tag("system")
class NamedBandsTest {
  private static final Mixture SCENE = Mixture.of(6, 5, 3, 6, 40);

  @TempDir Path directory;

  private Path image(String stem, List<String> names, List<Integer> order) throws IOException {
    int[] places = order.stream().mapToInt(band -> band).toArray();
    return new Mixture(
            6, 5, SCENE.endmembers(), SCENE.abundances(), Spectra.columns(SCENE.pixels(), places))
        .write(
            directory,
            stem,
            "band names = {"
                + order.stream().map(names::get).collect(Collectors.joining(", "))
                + "}");
  }

  private Path library(List<String> names, List<Integer> order, boolean down) throws IOException {
    StringBuilder text =
        new StringBuilder(
            down
                ? "band,soil,leaf,rock"
                : "name," + order.stream().map(names::get).collect(Collectors.joining(",")));
    double[][] spectra =
        Spectra.columns(SCENE.endmembers(), order.stream().mapToInt(band -> band).toArray());
    double[][] rows = down ? Spectra.transpose(spectra) : spectra;
    for (int row = 0; row < rows.length; row++) {
      text.append('\n')
          .append(down ? names.get(order.get(row)) : List.of("soil", "leaf", "rock").get(row));
      Arrays.stream(rows[row]).forEach(value -> text.append(',').append(value));
    }
    return Files.writeString(directory.resolve("library.csv"), text);
  }

  private static List<Integer> shuffled(Random random) {
    List<Integer> order = new ArrayList<>(List.of(0, 1, 2, 3, 4, 5));
    Collections.shuffle(order, random);
    return order;
  }

  @ParameterizedTest
  @CsvSource({
    "B02 B03 B08 B8A B11 B12, B2 B3 B8 B8A B11 B12",
    "SR_B1 SR_B2 SR_B3 SR_B4 SR_B5 SR_B7, B1 B2 B3 B4 B5 B7",
    "Blue Green Red Red-edge NIR SWIR1, blue green red rededge nir08 swir16",
    "ash birch cedar elm fir oak, Ash Birch Cedar Elm Fir Oak"
  })
  void theOrderOfNamedBandsChangesNoMap(String own, String theirs) throws IOException {
    Random random = new Random(1);
    List<Integer> plain = List.of(0, 1, 2, 3, 4, 5);
    double[][] expected =
        Cli.result(
                directory,
                "run",
                SCENE.write(directory, "plain"),
                "--dense --endmembers",
                Mixture.writeLibrary(directory.resolve("plain.csv"), SCENE.endmembers()))
            .abundances();
    for (int trial = 0; trial < 6; trial++) {
      Path image = image("scene", Cli.words(own), trial == 0 ? plain : shuffled(random));
      Path library =
          library(Cli.words(theirs), trial == 1 ? plain : shuffled(random), trial % 2 == 0);
      Result.areClose(
          Cli.result(directory, "run", image, "--dense --endmembers", library).abundances(),
          expected,
          1e-6);
    }
  }

  @Test
  void namesThatDisagreeAreRefusedAndNumbersSayNothing() throws IOException {
    List<Integer> plain = List.of(0, 1, 2, 3, 4, 5);
    Path library = library(Cli.words("B2 B3 B4 B8 B11 B12"), plain, false);
    Cli.run(
            "run",
            image("a", Cli.words("B2 B3 B4 B5 B6 B7"), plain),
            "--endmembers",
            library,
            "--output",
            directory.resolve("out"))
        .isRefused("B2, B3, B4, B5", "B8, B11");
    Path numbered = image("b", Cli.words("Band_1 Band_2 Band_3 Band_4 Band_5 Band_6"), plain);
    assertThat(Cli.result(directory, "run", numbered, "--dense --endmembers", library).error())
        .isLessThan(2);
  }

  @Test
  void resumingRedoesATruncatedMapAndFollowsTheHeaderOfTheWavelengths() throws IOException {
    Path other = SCENE.write(directory, "other", "wavelength = {400, 500, 600, 700, 800, 900}");
    Object[] command = {
      "run",
      SCENE.write(directory, "_scene"),
      "--rank 3 --resume --overwrite --wavelengths",
      directory.resolve("other.img"),
      "--output",
      directory.resolve("out")
    };
    Cli.run(command).succeeds();
    assertThat(Cli.run(command).succeeds().err()).contains("nothing to do");
    Files.write(directory.resolve("out/residual.img"), new byte[8]);
    assertThat(Cli.run(command).succeeds().err()).doesNotContain("nothing to do");
    Files.writeString(other, Files.readString(other).replace("400", "410.5"));
    Cli.run(command).succeeds();
    assertThat(directory.resolve("out/endmembers.csv")).content().contains("410.5,");
    assertThat(
            Cli.result(directory, "run", directory.resolve("*scene.hdr"), "--rank 3")
                .directory()
                .resolve("_scene/_SUCCESS"))
        .exists();
  }

  @Test
  void aFillValueThatOnlyTheLastPassMeetsCountsInEveryBand() throws IOException {
    Mixture large = Mixture.of(150, 200, 3, 6, 40);
    Arrays.fill(large.pixels()[0], 65535);
    large.pixels()[29_999][2] = 65535;
    Result result =
        Cli.result(
            directory,
            "run",
            large.write(directory, "large"),
            "--dense --endmembers",
            large.writeLibrary(directory));
    assertThat(result.number("validPixels")).isEqualTo(29_998);
    assertThat(result.error()).isLessThan(2);
  }

  @Test
  void aBadWavelengthIsNamedByItsLine() throws IOException {
    Path list =
        Files.writeString(
            directory.resolve("list.csv"),
            "wavelength,fwhm\n400,9\n500,9\n6O0,9\n700,9\n800,9\n900,9\n");
    Cli.run("info", SCENE.write(directory, "scene"), "--wavelengths", list)
        .isRefused("line 4", "6O0");
  }

  @Test
  void aTableOfTheCatalogueIsUnmixedUnderAnyCaseOfItsColumn() throws IOException {
    SparkSession spark = Sql.session();
    spark.sql(
        "CREATE TABLE named USING unmix OPTIONS (path '" + SCENE.write(directory, "table") + "')");
    try {
      Dataset<Row> pixels = spark.table("named");
      assertThat(
              new Unmixer()
                  .setInputCol("FEATURES")
                  .setRank(3)
                  .fit(pixels)
                  .transform(pixels)
                  .select("abundances")
                  .collectAsList())
          .hasSize(30);
    } finally {
      spark.sql("DROP TABLE named");
    }
  }
}
