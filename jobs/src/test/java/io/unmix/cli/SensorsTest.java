package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * One mixture, as providers and instruments deliver it. A word that starts with @ is a file of it.
 */
@Tag("system")
class SensorsTest {
  private static final String SCENE = "landsat/LC08_L2SP_001001_20200101_20200823_02_T1";

  @TempDir static Path directory;

  private static String in(String command) {
    if (Files.notExists(directory.resolve("library.csv"))) {
      Python.run("sensors.py", directory);
    }
    return command.replace("@", directory + "/");
  }

  private static Result run(String command) {
    return Cli.result(
        directory,
        "run",
        in(command),
        command.contains("--endmembers") ? "" : in("--endmembers @library.csv"),
        "--dense");
  }

  private static void isTrue(Result result, int invalid, double tolerance) {
    double[][] truth = Spectra.transpose(Result.spectra(directory.resolve("truth.csv")));
    double[][] found = result.abundances();
    assertThat(result.summary().at("/image/lines").asInt()).isEqualTo(6);
    assertThat(result.summary().path("materials").toString()).isEqualTo("[\"a\",\"b\",\"c\"]");
    for (int p = 0; p < truth.length; p++) {
      assertThat(found[p])
          .containsExactly(p < invalid ? Spectra.filled(3, -9999) : truth[p], within(tolerance));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      @landsat/LC08_L2SP_001001_20200101_20200823_02_T1 | 3 | 0.01
      @landsat/LC08_L2SP_001001_20200117_20200823_02_T1/LC08_L2SP_001001_20200117_20200823_02_T1_MTL.xml | 3 | 0.01
      @landsat/LC08_L2SP_001001_20200202_20200823_02_T1 --endmembers @nominal.csv | 3 | 2e-4
      @landsat/LC08_L2SP_001001_20200202_20200823_02_T1 --endmembers @colours.csv --mask-bits 0,3 | 2 | 2e-4
      @landsat/*20200117*/*.TIF --stack --endmembers @named.csv | 3 | 2e-4
      @hls | 3 | 0.01
      @hls --bands blue,B04,B5,1500-2500nm --mask @classes.tif --mask-values 2 | 4 | 0.01
      @new.SAFE | 3 | 0.01
      @mixed.SAFE | 3 | 0.01
      @old.SAFE/MTD_MSIL2A.xml | 3 | 0.01
      @export.tif --endmembers @named.csv --mask @export.tif | 3 | 1e-5
      @export.tif --endmembers @colours.csv --no-mask --mask @classes.tif --mask-values 8-20 | 3 | 1e-5
      @drone/*.tif --stack --endmembers @colours.csv | 0 | 1e-5
      @flat.nc --time 2 | 0 | 1e-5
      @last.nc --time 2021-04-01 | 0 | 1e-5
      @chunked.nc --time 2021-04 | 0 | 1e-5
      @flat.zarr --time 2 | 0 | 1e-5
      @last.zarr --time 2 | 0 | 1e-5
      @chunked.zarr --time 2021-04-01 | 0 | 1e-5
      @variables.nc --time 2 --endmembers @named.csv | 0 | 1e-5
      @variables.nc --time 2 --variable B7,B1,B4,B5 --endmembers @named.csv | 0 | 1e-5
      @labelled.nc --endmembers @named.csv | 0 | 1e-5
      @labelled.zarr --endmembers @named.csv | 0 | 1e-5
      @hyper.tif --time 2 --endmembers @nominal.csv | 0 | 1e-5
      @raw.hdr --white @white.hdr --dark @dark.hdr | 0 | 1e-5
      @shifted.hdr --scale 0.01 --offset=-0.2 | 0 | 1e-5
      @filled.hdr | 3 | 1e-5
      @packed.hdr --endmembers @library.xlsx | 0 | 1e-5
      @packed.hdr --endmembers @library.geojson | 0 | 1e-5
      @packed.hdr --endmembers @rois.txt | 0 | 1e-5
      @witec.txt --endmembers @raman.csv | 0 | 1e-5
      @labspec.txt --endmembers @raman.csv | 0 | 1e-5
      @wire.txt --endmembers @raman.csv | 0 | 1e-5
      """)
  void givesTheTrueFractions(String command, int invalid, double tolerance) {
    isTrue(run(command), invalid, tolerance);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      @short.SAFE | gdalwarp -t_srs EPSG:32611 -te 500000 4199820 500150 4200000 -ts 5 6
      @twice/MTD_MSIL2A.xml | directory of its own
      @label.lbl | PDS is not supported
      @isis.cub | ISIS cubes
      @library.geojson | GeoJSON
      @flat.nc --time 2022 | from 2021-03-01 to 2021-05-01
      @raw.hdr --time 1 | no time axis
      @spoilt-wire.txt | line 2, column 1
      @spoilt-labspec.txt | line 1, column 3
      @raw.hdr --white @dark.hdr --dark @white.hdr | exchanged
      @raw.hdr --mask-bits 3 | need a --mask
      @hls --bands B8A | B01, B02
      @hls --bands 3000-4000nm | none of its bands
      """)
  void isRefused(String command, String cause) {
    Cli.run("info", in(command)).isRefused(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"@landsat/*", "@landsat/*/*_MTL.*", "@landsat/*/*"})
  void threeProductsAreABatchWithTheirDates(String pattern) throws IOException {
    Path results = run(pattern).directory();
    try (Stream<Path> each = Files.list(results).filter(Files::isDirectory).sorted()) {
      assertThat(each.map(Result::new))
          .allSatisfy(result -> isTrue(result, 3, 0.01))
          .allSatisfy(
              result ->
                  assertThat(result.directory().getFileName().toString()).containsOnlyOnce("LC08"))
          .extracting(result -> result.summary().at("/image/date").asText())
          .containsExactly("2020-01-01", "2020-01-17", "2020-02-02");
    }
  }

  @Test
  void aLibraryIsAveragedOverTheBandsOfAProduct() {
    assertThat(run("@" + SCENE).summary().path("notices").toString())
        .contains("as the mean over each band");
  }

  @Test
  void theBandCodesOfAnotherSensorAreRefused() {
    Cli.run("run", in("@" + SCENE + " --endmembers @tm.csv --output @refused"))
        .isRefused("bands of TM");
    assertThat(run("@" + SCENE + " --endmembers @named.csv").summary().path("warnings")).isEmpty();
    Cli.run("run", in("@" + SCENE + " --endmembers @msi.csv --output @refused"))
        .isRefused("bands of MSI");
  }

  @Test
  void eachStepOfASeriesIsAnImage() {
    Path results = run("@chunked.nc").directory();
    isTrue(new Result(results.resolve("chunked_2021-04-01")), 0, 1e-5);
    assertThat(new Result(results.resolve("chunked_2021-05-01")).abundances()[7])
        .containsExactly(
            Spectra.scaled(new Result(results.resolve("chunked_2021-03-01")).abundances()[7], 4),
            within(1e-5));
  }

  @Test
  void aMaskIsCounted() {
    assertThat(run("@" + SCENE).summary().path("notices").toString())
        .contains("leaves out 3 of 30 pixels");
  }

  @Test
  void anySetOfAttributesIsReadAsNetCdfWroteIt() throws IOException {
    double[][] expected = Mixture.read(Path.of(in("@packed.hdr")));
    for (int seed = 0; seed < 40; seed++) {
      Result.areClose(
          Mixture.read(directory.resolve("attributes-" + seed + ".nc")), expected, 1e-6);
    }
  }

  @Test
  void wavenumbersAreNotCalledNanometres() {
    for (String name : List.of("@witec.txt", "@labspec.txt", "@wire.txt")) {
      assertThat(Cli.run("info", in(name)).succeeds().out())
          .contains("200 to 500")
          .doesNotContain(" nm");
    }
  }
}
