package io.unmix.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Libraries as a user gives them: in several files, and as the public ones are delivered. */
@Tag("system")
class LibrariesTest {
  private static final int BANDS = 20;
  private static final Mixture MIXTURE = Mixture.of(4, 5, 3, BANDS, 200);
  private static final List<String> NAMES = List.of("leaf", "rock", "soil");

  @TempDir Path directory;

  private static int wavelength(int band) {
    return 400 + 50 * band;
  }

  private Path scene() throws IOException {
    return MIXTURE.write(
        directory,
        "scene",
        IntStream.range(0, BANDS)
            .mapToObj(band -> Integer.toString(wavelength(band)))
            .collect(Collectors.joining(",", "wavelength = {", "}")));
  }

  /** Each file starts at another wavelength below the image's, so no two share their bands. */
  private Path measure(int material) throws IOException {
    StringBuilder text = new StringBuilder("Data:\nWvl\tReflect. %\n");
    for (int band = -material; band < BANDS; band++) {
      text.append(wavelength(band)).append('\t');
      text.append(100 * MIXTURE.endmembers()[material][Math.max(0, band)]).append('\n');
    }
    return Files.writeString(directory.resolve(NAMES.get(material) + ".sed"), text);
  }

  private static List<String> materials(Result result) {
    List<String> names = new ArrayList<>();
    result.summary().get("materials").forEach(name -> names.add(name.asText()));
    return names;
  }

  @Test
  void severalFilesAreOneLibraryRepeatedOrAsAPattern() throws IOException {
    List<Object> repeated = new ArrayList<>(List.of("run", scene(), "--dense"));
    for (int material = 0; material < NAMES.size(); material++) {
      repeated.addAll(List.of("--endmembers", measure(material)));
    }
    Result result = Cli.result(directory, repeated.toArray());
    assertThat(materials(result)).isEqualTo(NAMES);
    assertThat(result.summary().at("/options/endmembers"))
        .extracting(JsonNode::asText)
        .isEqualTo(NAMES.stream().map(name -> directory + "/" + name + ".sed").toList());
    for (int pixel = 0; pixel < MIXTURE.pixels().length; pixel++) {
      assertThat(result.abundances()[pixel])
          .containsExactly(MIXTURE.abundances()[pixel], within(1e-4));
    }
    Cli.result(directory, "run", scene(), "--dense --endmembers", directory.resolve("*.sed"))
        .hasTheDataOf(result);
  }

  @Test
  void aPatternThatTheShellExpandedIsRefused() throws IOException {
    Cli.run(
            "run",
            scene(),
            "--endmembers",
            measure(0),
            measure(1),
            "--output",
            directory.resolve("out"))
        .isRefused("rock.sed", "in quotes");
  }

  @Test
  void aFieldSpectrumIsAnImageOfOnePixel() throws IOException {
    assertThat(Cli.run("info", measure(0)).succeeds().out())
        .contains("1 lines x 1 samples", "400 to 1350 nm");
  }

  @Test
  void emitUnmixesAgainstItsOwnLibrary() {
    Result result = unmix("emit20250324t221005_jpl_unmix_ex.hdr", "emit_library.csv");
    assertThat(materials(result)).hasSize(174).startsWith("SR0000_l3_05_npv");
    assertThat(result.error()).isCloseTo(3.6844, within(0.001));
  }

  @Test
  void potsdamUnmixesAgainstTheBerlinLibrary() {
    Result result = unmix("potsdam/enmap_potsdam_tile_128_0.tif", "berlin/library_berlin.sli");
    assertThat(materials(result)).hasSize(75).startsWith("red clay tile 1");
    assertThat(result.error()).isLessThan(4.0);
  }

  @Test
  void hysuUnmixesAgainstItsFieldSpectra() {
    Result result = unmix("hysu/Large.tif", "hysu/DLR_HySU_SVC_ASCII.txt");
    assertThat(materials(result))
        .extracting(name -> name.split("'")[1])
        .containsExactly(
            "Bitumen", "Red Metal", "Blue Fabric", "Red Fabric", "Green Fabric", "Grass");
    assertThat(result.text("endmembers.csv")).startsWith("wavelength").contains("\n0.4174,");
    assertThat(result.error()).isCloseTo(2.2228, within(0.001));
  }

  /** The exact errors above are those of SciPy's NNLS. */
  private Result unmix(String image, String library) {
    return Cli.result(
        directory, "run", Cli.shared(image), "--dense --endmembers", Cli.shared(library));
  }
}
