package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Products and stacks, from the command line to the maps. */
@Tag("system")
class ProductsTest {
  @TempDir static Path directory;

  private static Path file(String name) {
    if (Files.notExists(directory.resolve("library.csv"))) {
      Python.run("products.py", "write", directory);
    }
    return directory.resolve(name);
  }

  @ParameterizedTest
  @CsvSource({"envi, abundances.img", "geotiff, abundances.tif"})
  void emitIsMaskedAndPlacedThroughItsLookupTable(String format, String name) {
    Path maps =
        Cli.result(
                directory,
                "run",
                file("RFL.nc"),
                "--orthorectify --dense --format",
                format,
                "--mask",
                file("MASK.nc"),
                "--endmembers",
                file("library.csv"))
            .directory();
    assertThat(
            Python.run(
                    "products.py",
                    "check",
                    directory,
                    maps.resolve(name),
                    maps.resolve("residual.img"))
                .lines())
        .hasSize(2)
        .allMatch(system -> system.startsWith("+proj=longlat +datum=WGS84"));
  }

  @Test
  void zarrIsPlacedAsEnviIs() {
    String job = "--orthorectify --dense --endmembers " + file("library.csv");
    Result envi = Cli.result(directory, "run", file("RFL.nc"), job);
    Result zarr = Cli.result(directory, "run", file("RFL.nc"), job, "--format zarr");
    assertThat(Python.run("zarr_maps.py", zarr.directory(), envi.directory()).lines()).hasSize(2);
  }

  @Test
  void aLookupTableThatCannotApplyIsRefused() {
    Path output = directory.resolve("refused");
    Cli.run(
            "run",
            file("cropped.nc"),
            "--orthorectify --endmembers",
            file("library.csv"),
            "--output",
            output)
        .isRefused("cropped.nc", "points outside the image");
    Cli.run("run", file("B*.TIF"), "--stack --orthorectify --output", output)
        .isRefused("no lookup table");
    assertThat(output.resolve("_SUCCESS")).doesNotExist();
    Cli.Outcome info = Cli.run("info", file("RFL.nc")).succeeds();
    assertThat(info.out()).contains("EMIT L2A");
    assertThat(info.err()).contains("--orthorectify");
  }

  @Test
  void aStackWithWavelengthsAndAScaleGivesTheTrueAbundances() {
    double[][] found =
        Cli.result(
                directory,
                "run",
                file("B*.TIF"),
                "--stack --scale 0.0001 --dense --wavelengths",
                file("wavelengths.txt"),
                "--endmembers",
                file("library.csv"))
            .abundances();
    double[][] truth = Spectra.transpose(Result.spectra(file("truth.csv")));
    assertThat(Products.flatten(found, 0, found.length))
        .containsExactly(Products.flatten(truth, 0, truth.length), within(1e-5));
    assertThat(Cli.run("info --stack", file("B1.TIF"), file("B2.TIF")).succeeds().out())
        .contains("Stack of 2 files");
    Cli.run("run", file("B*.TIF"), "--output", directory.resolve("unstacked"))
        .isRefused("one band", "--stack");
  }

  @ParameterizedTest
  @ValueSource(strings = {"hysu/Large.tif", "hysu/Large.hdr"})
  void hysuHasTheWavelengthsAndTheScaleOfItsHeader(String name) {
    assertThat(Cli.run("info", Cli.shared(name)).succeeds().out())
        .contains("417.4 to 902.79 nm", "gain 0.0001", "EPSG:32632");
  }

  @Test
  void theEnmapTileHasItsWavelengthsScaleAndBadBands() {
    assertThat(Cli.run("info", Cli.shared("potsdam/enmap_potsdam_tile_128_0.tif")).succeeds().out())
        .contains("418.24 to 2445.53 nm", "gain 0.0001", "1-129,136-224", "EPSG:32633");
  }
}
