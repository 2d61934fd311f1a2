package io.unmix.cli;

import io.unmix.diagnostics.Notice;
import io.unmix.internal.format.text.Text;
import io.unmix.internal.georef.MapGrid;
import io.unmix.internal.job.InputOptions;
import io.unmix.internal.job.SceneOptions;
import io.unmix.internal.math.bands.BandName;
import io.unmix.internal.math.bands.Wavelengths;
import io.unmix.internal.math.linalg.Spectra;
import io.unmix.internal.option.Option;
import io.unmix.internal.scene.BandRanges;
import io.unmix.internal.scene.ImageInfo;
import io.unmix.internal.scene.Scene;
import io.unmix.internal.scene.SeveralSteps;
import io.unmix.internal.storage.Location;
import io.unmix.internal.storage.Storage;
import io.unmix.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Describes an image. */
@Command(
    name = "info",
    description = "Show an image's size, bands, wavelengths, no-data value and georeferencing.")
final class InfoCommand implements Callable<Integer>, DeclaredFlags.Owner {
  private static final int LISTED_NAMES = 32;

  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  @Parameters(
      paramLabel = "IMAGE",
      arity = "1..*",
      description = "Any image that 'run' reads; with --stack, its files.")
  private List<String> images = List.of();

  @Mixin private SparkFlags spark;

  @Override
  public List<Option<?>> offered() {
    return InputOptions.GROUP.options();
  }

  @Override
  public Integer call() {
    Console console = new Console(spec);
    Storage storage = spark.storage();
    SceneOptions reading = InputOptions.scene(DeclaredFlags.read(spec), storage);
    List<Location> files = images.stream().map(storage::resolve).toList();
    try {
      describe(reading.open(files, 0, console::notice), console);
    } catch (SeveralSteps series) {
      List<String> labels = series.labels();
      describe(reading.at(1).open(files, 0, console::notice), console);
      console.field(
          "Series",
          labels.size()
              + " images, from "
              + labels.get(0)
              + " to "
              + labels.get(labels.size() - 1)
              + "; this is the first");
    }
    return 0;
  }

  private static void describe(Scene scene, Console console) {
    ImageInfo info = scene.info();
    if (info.bands() == 1) {
      console.notice(
          Notice.note(
              "one-band",
              info.file().name()
                  + " has one band. If each band is a file, name them all and add --stack."));
    }
    console.field("File", info.file().toString());
    console.field("Format", info.format() + ", " + info.type());
    console.field(
        "Size",
        Text.format(
            "%d lines x %d samples (%,d pixels)", info.lines(), info.samples(), info.pixels()));
    int used = scene.bands().length;
    console.field(
        "Bands",
        info.bands()
            + (used < info.bands()
                ? ", " + used + " in use: " + BandRanges.format(scene.bands())
                : ""));
    if (!BandName.keys(info.bandNames()).isEmpty() && info.bands() <= LISTED_NAMES) {
      console.field("Band names", Text.oneLine(String.join(", ", info.bandNames())));
    }
    if (!info.acquisition().date().isEmpty()) {
      console.field("Date", info.acquisition().date());
    }
    // Bands of other roles have no wavelength or scale of their own.
    int[] spectral =
        IntStream.range(0, info.bands())
            .filter(
                b ->
                    info.bandNames().isEmpty()
                        || used == info.bands()
                        || BandName.role(info.bandNames().get(b)) == BandName.Role.SPECTRAL
                        || Arrays.binarySearch(scene.bands(), b) >= 0)
            .toArray();
    double[][] units =
        Spectra.columns(
            new double[][] {info.calibration().gains(), info.calibration().offsets()}, spectral);
    Wavelengths wavelengths = info.wavelengths().select(spectral).inNanometres();
    console.field(
        "Wavelengths",
        wavelengths.known()
            ? range(wavelengths.centres())
                + " "
                + wavelengths.unit()
                + (wavelengths.widths().length > 0 ? ", FWHM " + range(wavelengths.widths()) : "")
            : "none");
    console.field("Scaling", "gain " + range(units[0]) + ", offset " + range(units[1]));
    console.field("No-data", Double.isNaN(scene.noData()) ? "none" : Text.number(scene.noData()));
    console.field(
        "Georeference",
        MapGrid.of(info.georeference())
            .map(InfoCommand::place)
            .orElse(info.georeference().known() ? "control points or a camera model" : "none"));
  }

  private static String place(MapGrid grid) {
    double[] t = grid.transform();
    return Text.format(
        "%s, corner (%s, %s), pixels of %s x %s",
        grid.systemName(),
        Words.rounded(t[0], 10),
        Words.rounded(t[3], 10),
        Words.rounded(Math.hypot(t[1], t[4]), 8),
        Words.rounded(Math.hypot(t[2], t[5]), 8));
  }

  private static String range(double[] values) {
    String least = Words.rounded(Arrays.stream(values).min().orElseThrow(), 6);
    String most = Words.rounded(Arrays.stream(values).max().orElseThrow(), 6);
    return least.equals(most) ? least : least + " to " + most;
  }
}
