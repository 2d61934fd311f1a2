package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.scene.Acquisition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Quality layers and scales, wherever a user keeps them. A word that starts with @ is a file. */
@Tag("system")
class QualityTest {
  @TempDir static Path directory;

  private static String in(String command) {
    if (Files.notExists(directory.resolve("library.csv"))) {
      Python.run("quality.py", directory);
    }
    return command
        .replace("@", directory + "/")
        .replace("LANDSAT", "LC08_L2SP_001001_20200101_20200823_02_T1")
        .replace("LATE", "S2B_MSIL2A_20240101T180000_N0510_R041_T11SNC");
  }

  private static String job(String command) {
    return in(
        command
            + (command.contains("--endmembers") ? "" : " --endmembers @library.csv")
            + " --dense");
  }

  private static Result run(String command) {
    return Cli.result(directory, "run", job(command));
  }

  /** The first pixels are left out, and all others have their true fractions. */
  private static void isTrue(Result result, int invalid) {
    double[][] truth = Spectra.transpose(Result.spectra(directory.resolve("truth.csv")));
    double[][] found = result.abundances();
    assertThat(found).hasSameDimensionsAs(truth);
    for (int p = 0; p < truth.length; p++) {
      assertThat(found[p])
          .as("pixel %d", p)
          .containsExactly(p < invalid ? Spectra.filled(3, -9999) : truth[p], within(0.02));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      @lower | 3
      @lower/*_sr_* --stack | 3
      @lower/* --stack | 3
      @dates/LANDSAT_stack.tif | 2
      @cut/LANDSAT_field.tif | 2
      @appeears/*_B* --stack --endmembers @oli.csv | 2
      @appeears/*_B* --stack --endmembers @oli.csv --mask-values 66,72,96 | 3
      @super | 2
      @super/* --stack | 2
      @fields/field.tif | 2
      @alone/site_clip.tif | 2
      @tile/LATE.tif | 2
      @rivals/site_june.tif --mask @rivals/site_QA_PIXEL.tif | 2
      @classes/site.tif --mask @classes/site_fmask.tif --mask-values 4 | 2
      @fields/field_2021.tif | 0
      @fields/tile_1_2.tif | 0
      @band.tif | 2
      @band.tif --mask-band qa_pixel --mask-bits 3,4,7 | 3
      @cloudy.tif --mask-band cloud_mask --mask-values 1 | 2
      @cloudless.tif | 0
      @cube.nc --time 2 | 2
      @cube.zarr --time 2021-04-01 | 2
      @cube.nc --time 2 --no-mask --mask @cube.nc --mask-band scl --mask-values 3,6,9 | 3
      @masks/scene.tif --mask @masks/keep.tif | 2
      @masks/scene.tif --mask @masks/bytes.tif | 2
      @masks/scene.tif --mask @masks/cloud_free.tif | 2
      @masks/scene.tif --mask @masks/from_SCL.tif | 2
      @masks/scene.tif --mask @masks/Clouds.tif --mask-values 1 | 2
      @masks/scene.tif --mask @masks/two.tif --mask-band 2 --mask-values 5 | 2
      @masks/scene.tif --mask @masks/variables.nc --mask-band usable | 2
      @coarse/scene.tif --no-mask --mask @masks/keep.tif | 2
      @fine/scene.tif | 2
      @force/20210614_LEVEL2_SEN2A_BOA.tif | 2
      @planet/20230701_180000_00_0000_3B_AnalyticMS_SR_8b_harmonized_clip.tif | 2
      @enmap/ENMAP01-____L2A-DT0000001234_001-METADATA.XML | 2
      @desis/DESIS-HSI-L2A-DT01-SPECTRAL_IMAGE.tif | 2
      @emit/EMIT_L2A_RFL_001_20220810T034103_001.nc | 2
      @site_RFL.nc | 2
      @tanager.h5 | 2
      @prisma-L2C.he5 | 2
      @prisma-L1.he5 | 3
      @no-band/*_SR_* --stack | 2
      @no-layer --no-mask | 0
      @whole | 3
      @harmonized --scale 0.0001 | 3
      @scales/export.tif | 0
      @scales/floats.tif | 0
      @renamed/* --stack | 0
      @scales/reflectance.tif | 0
      @scales/no-offset.tif --offset=-0.2 | 0
      @scales/rescaled.tif --scale 0.0001 | 0
      @scales/esa.tif --scale 0.0001 --offset=-0.1 | 0
      @scales/harmonized.tif --cover | 0
      @scales/S2B_MSIL2A_20240101T180000_N0300_R041_T11SNC.tif | 0
      @scales/driver.tif | 2
      @scales/stale.tif --offset 0 | 0
      @scales/tm.tif --endmembers @tm.csv | 0
      @exports/median.tif | 0
      @exports/median.tif --endmembers @oli.csv --bands SR_B1_median,2-7 | 0
      @exports/bands.tif | 2
      @exports/colours.nc --variable nbart_* --endmembers @exports/six.csv | 0
      @exports/with-mask.tif --mask-values 90 | 2
      @exports/with-cloud_probability.tif --mask-band cloud_probability --mask-values 40-100 | 2
      @theia/* --stack --mask-values 1-255 | 2
      @small/*.b* --stack | 2
      @exports/averaged.tif --no-mask | 0
      @unrelated/site.tif | 0
      @exports/packed.tif | 0
      @exports/unpacked.tif | 0
      @exports/short.tif --endmembers @exports/seven.csv --wavelengths @exports/seven.txt | 0
      @exports/bbl.tif --bands 1-7 | 0
      @exports/retyped.tif --scale 0.0001 | 0
      @scales/export.tif --endmembers @exports/stored.csv --sum-to-one --scale 1 --offset 0 | 0
      """)
  void givesTheTrueFractionsOfTheClearPixels(String command, int invalid) {
    isTrue(run(command), invalid);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      @masks/scene.tif --mask @masks/Clouds.tif | --mask-values 1
      @masks/scene.tif --mask @masks/three.tif | values are 1, 255
      @masks/scene.tif --mask @masks/other_fmask.tif | values are 1, 2, 3
      @masks/scene.tif --mask @masks/two.tif | --mask-band
      @masks/scene.tif --mask @masks/two.tif --mask-band clear | no band 'clear'
      @masks/large.tif --mask @masks/late.tif | neither 0 and 1
      @cloudy.tif | --mask-band cloud_mask
      @scaled-qa.tif | --no-mask
      @rivals/site_june.tif | or of another image
      @classes/site.tif | codes that Unmix does not know
      @coarse/scene.tif | gdalwarp
      @planet/20230701_180000_00_0000_3B_udm2_clip.tif | this is a quality layer
      @no-band | no file for B5
      @no-layer | QA_PIXEL.TIF, which is not beside
      @no-layer/*_SR_* --stack | --no-mask
      @half | no file for B11
      @enmap-half/ENMAP01-____L2A-DT0000001234_001-METADATA.XML | CIRRUS
      @scales/stale.tif | too low for the offset
      @harmonized | too low to be the product's
      @odc.nc | --scale 0.0000275 --offset -0.2
      @odc.nc --scale 0.0000275 | --offset -0.2
      @cloudy.tif --mask @masks/keep.tif | --no-mask
      @scales/no-offset.tif | --offset -0.2
      @scales/rescaled.tif | give --scale 0.0001
      @scales/LANDSAT.tif | --scale 0.0000275 --offset -0.2
      @scales/LC08_L1TP_001001_20200101_20200823_02_T1.tif | MTL file is not beside it
      @scales/esa.tif | --scale 0.0001 --offset -0.1
      @scales/esa.tif --offset=-0.1 | --scale 0.0001 --offset -0.1
      @scales/LATE.tif --scale 0.0001 | --scale 0.0001 --offset -0.1
      @scales/LATE_divided.tif | give --offset -0.1
      @units/*.tif --stack | different units
      @old | it holds counts
      @scales/export.tif --endmembers @tm.csv | bands of TM
      @scales/tm.tif --endmembers @oli.csv | bands of OLI
      @exports/median.tif --endmembers @tm.csv | bands of TM
      @exports/mean.tif | --scale 0.0001 --offset -0.1
      @exports/with-mask.tif | --mask-band mask
      @exports/with-cloud_probability.tif | --mask-band cloud_probability
      @exports/with-state_1km.tif | --mask-band state_1km
      @exports/with-l2_flags.tif | --mask-band l2_flags
      @exports/averaged.tif | --no-mask
      @own/site_20210401.tif | codes that Unmix does not know
      @exports/short.tif --endmembers @exports/seven.csv | give --wavelengths
      @exports/bbl.tif | with --bands
      @exports/retyped.tif | give --scale
      @scales/export.tif --endmembers @exports/stored.csv --sum-to-one | --scale 1 --offset 0
      """)
  void isRefused(String command, String cause) {
    Cli.run("run", job(command), in("--output @refused")).isRefused(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "dates/*, 2 3",
    "force/*, 2",
    "planet/*, 2",
    "enmap/*.tif, 2",
    "emit/*, 2",
    "lower/*, 3",
    "own/* --mask-values 1, 2 3"
  })
  void aBatchTakesNoQualityLayerForAnImage(String pattern, String invalid) throws IOException {
    try (Stream<Path> each = Files.list(run("@" + pattern).directory())) {
      List<Path> results = each.filter(Files::isDirectory).sorted().toList();
      assertThat(results).hasSameSizeAs(Cli.words(invalid));
      for (int i = 0; i < results.size(); i++) {
        isTrue(new Result(results.get(i)), Integer.parseInt(Cli.words(invalid).get(i)));
      }
    }
  }

  @Test
  void withoutItsMaskAProductKeepsEveryPixel() {
    for (String image : List.of("@lower", "@band.tif", "@tanager.h5", "@prisma-L2C.he5")) {
      assertThat(run(image + " --no-mask --accept-poor").number("validPixels")).isEqualTo(30);
    }
  }

  @Test
  void theDataSourceAppliesTheLayersUnlessToldNotTo() {
    String images = in("@dates/*");
    assertThat(
            Sql.session().read().format("unmix").load(images).where("features is not null").count())
        .isEqualTo(55);
    assertThat(
            Sql.session()
                .read()
                .format("unmix")
                .option("noMask", true)
                .load(images)
                .where("features is not null")
                .count())
        .isEqualTo(60);
  }

  @Test
  void resumingFollowsTheQualityLayer() throws IOException {
    String command = job("@cut/LANDSAT_field.tif --resume --overwrite --output @resumed");
    Cli.run("run", command).succeeds();
    assertThat(Cli.run("run", command).succeeds().err()).contains("nothing to do");
    Files.setLastModifiedTime(Path.of(in("@cut/LANDSAT_QA_PIXEL.TIF")), FileTime.fromMillis(0));
    assertThat(Cli.run("run", command).succeeds().err()).doesNotContain("nothing to do");
  }

  @Test
  void aModelsScaleAndOffsetSettleALaterImage() {
    Path model = run("@scales/esa.tif --scale 0.0001 --offset=-0.1").directory();
    isTrue(Cli.result(directory, "apply", model, in("@scales/LATE.tif")), 0);
    Cli.run("apply", model, in("@scales/harmonized.tif --output @refused")).isRefused("--offset 0");
  }

  @Test
  void aNameGivesTheDayOfTheYear() {
    assertThat(Acquisition.dateIn("site_doy2021185_aid0001.tif")).isEqualTo("2021-07-04");
    assertThat(Acquisition.dateIn("site_doy2021185000000_aid0001.tif")).isEqualTo("2021-07-04");
  }

  @Test
  void theMetadataGivesTheCentresOfASatellitesBands() {
    assertThat(Cli.run("info", in("@whole")).succeeds().out()).contains("to 2185.7 nm");
  }

  @Test
  void anOldLandsatSceneIsReadWithoutItsThermalBand() {
    assertThat(Cli.run("info", in("@old/*.TIF --stack")).succeeds().out())
        .contains("in use: 1-5,7");
    assertThat(Cli.run("info", in("@old/LT50010021990200XXX00_MTL.txt")).succeeds().out())
        .contains("B1, B2, B3, B4, B5, B7", "1990-07-19");
  }
}
