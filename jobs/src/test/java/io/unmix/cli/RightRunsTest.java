package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.unmix.internal.math.linalg.Products;
import io.unmix.internal.math.linalg.Spectra;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs that a careful user could make on the public data. The figures are in docs/verdict.md. */
@Tag("system")
@Tag("slow")
class RightRunsTest {
  /** The verdict's thresholds were chosen with these in view. An @ marks a public file. */
  private static final String TUNED =
      """
      run @jasperRidge2_R198.mat --endmembers @jasper_endmembers.csv --fractions
      run @jasperRidge2_R198.mat --library @jasper_bundles.csv --classes class --cover
      run @samson_1.mat --cover
      nmf @samson_1.mat --method sgm --rank 3 --iterations 20
      run @hysu/Large.tif --library @hysu/image_spectra.csv --sum-to-one
      run @hysu/Large.tif --endmembers @hysu/field_spectra.csv --sum-to-one --adapt
      run @hysu/All.tif --endmembers @hysu/image_spectra.csv --sum-to-one
      run @potsdam/enmap_potsdam_tile_128_0.tif
      run @potsdam/enmap_potsdam_tile_128_0.tif --endmembers @berlin/library_berlin.sli --classes level_1 --cover
      mesma @mesma/pixels.csv --library @mesma/library.csv --classes class
      run @emit20250324t221005_jpl_unmix_ex.hdr
      run @emit20250324t221005_jpl_unmix_ex.hdr --endmembers @emit_library.csv --classes level_1 --cover
      run @emit20250324t221005_jpl_unmix_ex.hdr --library @emit_library.csv --classes level_1 --cover
      run @emit20250324t221005_jpl_unmix_ex.hdr --endmembers @basic_endmember_library.csv --classes Class --cover
      mesma @emit20250324t221005_jpl_unmix_ex.hdr --library @emit_library.csv --classes level_1
      run @powders/relab_mixtures.csv --endmembers @powders/relab_endmembers.csv --fractions --transform hapke
      run @powders/mars_mixtures.csv --endmembers @powders/mars_endmembers.csv --fractions --transform hapke
      run @powders/mars_mixtures.csv --endmembers @powders/mars_endmembers.csv --fractions --transform continuum
      run @truth/boreal/image.tif --cover
      run @truth/boreal/image.tif --endmembers @truth/boreal/library_a.csv --classes class --cover
      run @truth/boreal/image.tif --library @truth/boreal/library_a.csv --classes class --cover
      mesma @truth/boreal/image.tif --library @truth/boreal/library_a.csv --classes class
      run @truth/raleigh/image.tif --sum-to-one
      run @truth/raleigh/image.tif --endmembers @truth/raleigh/library_a.csv --classes class --cover
      run @truth/salinas/image.tif
      run @truth/salinas/image.tif --endmembers @truth/salinas/library_a.csv --classes class --cover
      run @truth/berlin/image.tif --endmembers @truth/berlin/library.csv --classes class --cover
      nmf @CBCL.mat --axes pixels,bands --method sgm --rank 10 --iterations 10
      """;

  /** These were first run after that. A # marks a scene that the test writes. */
  private static final String HELD_OUT =
      """
      run @truth/boreal/image.tif --endmembers @truth/boreal/library_b.csv --classes class --cover
      run @truth/boreal/image.tif --endmembers @truth/boreal/library_b.csv --classes class --sum-to-one
      run @truth/boreal/image.tif --library @truth/boreal/library_b.csv --classes class --fractions
      mesma @truth/boreal/image.tif --library @truth/boreal/library_b.csv --classes class
      nmf @truth/boreal/image.tif --method sgm --rank 3 --iterations 20
      run @truth/raleigh/image.tif --endmembers @truth/raleigh/library_b.csv --classes class --cover
      run @truth/raleigh/image.tif --library @truth/raleigh/library_b.csv --classes class --cover
      mesma @truth/raleigh/image.tif --library @truth/raleigh/library_b.csv --classes class
      run @truth/raleigh/image.tif --rank 3 --bands 1-4 --cover
      run @truth/salinas/image.tif --endmembers @truth/salinas/library_b.csv --classes class --cover
      run @truth/salinas/image.tif --library @truth/salinas/library_b.csv --classes class --cover
      mesma @truth/salinas/image.tif --library @truth/salinas/library_b.csv --classes class
      run @truth/salinas/image.tif --extractor archetypal --rank 6 --sum-to-one
      run @truth/mars/image.tif --endmembers @truth/mars/library.csv --transform hapke --fractions
      run @truth/mars/image.tif --library @truth/mars/library.csv --transform hapke --sum-to-one
      run @truth/mars/image.tif --transform hapke --rank 3 --fractions
      run @truth/potsdam-points/image.tif --cover
      run @truth/potsdam-points/image.tif --endmembers @truth/potsdam-points/library.csv --classes class --cover
      run @truth/potsdam-points/image.tif --library @truth/potsdam-points/library.csv --classes class --cover
      mesma @truth/potsdam-points/image.tif --library @truth/potsdam-points/library.csv --classes class
      run @truth/berlin/image.tif --library @truth/berlin/library.csv --classes class --cover
      run @potsdam/points.csv --rank 4 --max-materials 2
      run @hysu/All.tif --rank 6 --sum-to-one --spatial
      run @hysu/All.tif --library @hysu/image_spectra.csv --cover
      nmf @hysu/Large.tif --method min-volume --rank 6
      run @powders/relab_mixtures.csv --rank 3 --transform hapke --fractions
      run @samson_1.mat --bands 10,40,70,100,150 --rank 3 --fractions
      run @jasperRidge2_R198.mat --bands 5,15,25,45,110,170 --rank 4 --cover
      run #dc1 --library @simulated/usgs240.csv --sum-to-one
      run #dc2 --library @simulated/usgs240.csv --sum-to-one
      run #dc2 --fractions
      nmf #sim1 --method min-volume --rank 6
      run #raman --endmembers #raman.csv --fractions
      run #shadow --rank 3 --fractions
      """;

  @TempDir Path directory;

  private List<String> verdicts(String commands) {
    List<String> verdicts = new ArrayList<>();
    for (String command : commands.lines().toList()) {
      Stream<Object> words = Arrays.stream(command.split(" ")).map(this::resolved);
      Result result =
          Cli.result(directory, Stream.concat(words, Stream.of("--accept-poor")).toArray());
      verdicts.add(
          result.summary().at("/verdict/level").asText() + result.findings() + " " + command);
    }
    return verdicts;
  }

  private Object resolved(String word) {
    return switch (word.charAt(0)) {
      case '@' -> Cli.shared(word.substring(1));
      case '#' -> directory.resolve(word.substring(1) + (word.contains(".") ? "" : ".hdr"));
      default -> word;
    };
  }

  /** Maps that pass the checks of the fit, but are not expected to beat a constant, count apart. */
  private static void arePassed(List<String> verdicts, int runs, int doubtful, int weak) {
    String constant = "doubtful[no-better-than-constant]";
    assertThat(verdicts).filteredOn(verdict -> verdict.startsWith(constant)).hasSize(weak);
    assertThat(verdicts)
        .hasSize(runs)
        .noneMatch(verdict -> verdict.startsWith("poor"))
        .filteredOn(verdict -> verdict.startsWith("doubtful") && !verdict.startsWith(constant))
        .hasSizeLessThanOrEqualTo(doubtful);
  }

  @Test
  void noneOfTheRunsThatShapedTheChecksIsRejected() {
    arePassed(verdicts(TUNED), 28, 1, 4);
  }

  @Test
  void noneOfTheOthersIsRejected() throws IOException {
    Usgs.simulated("dc1", 224, 15).write(directory, "dc1");
    Usgs.simulated("dc2", 224, 20).write(directory, "dc2");
    double[][] mixed = Usgs.simulated("sim1", 188, 30).pixels();
    new Mixture(mixed.length, 1, null, null, mixed).write(directory, "sim1");
    double[][] spectra = Products.unflatten(Usgs.array("RamanSMCR.mat", "W"), 5, 2478);
    double[][] amounts = Products.unflatten(Usgs.array("RamanSMCR.mat", "H"), 151, 5);
    new Mixture(151, 1, spectra, amounts, Usgs.noisy(spectra, amounts, 20))
        .write(directory, "raman");
    Mixture.writeLibrary(directory.resolve("raman.csv"), spectra);
    double[][] samson = Spectra.spread(Mixture.read(Cli.shared("samson_1.mat")), 1600);
    new Mixture(40, 40, null, null, Spoiled.SHADOW.of(samson, 40, 1)).write(directory, "shadow");
    arePassed(verdicts(HELD_OUT), 34, 5, 1);
  }
}
